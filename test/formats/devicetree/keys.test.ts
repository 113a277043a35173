import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { needShared, ROOT } from '../../support/needs.ts'
import { silentTreeKeys } from './tree-keys.ts'

test.for([
  'examples/qualcomm-dsi-panels.dts',
  'examples/vendor-dsi-panel.dts',
  'test/formats/devicetree/fixtures/board.dts',
  'test/formats/devicetree/vendor/recent.dts',
])('no key of %s is dropped in silence', async (path) => {
  expect(await silentTreeKeys(readFileSync(`${ROOT}${path}`))).toEqual([])
})

test('no key of the cases is dropped in silence', { timeout: 60_000 }, async (context) => {
  const folder = needShared(context, 'cases')
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.dts$|mangled-reg/.test(name))
  const silent: string[] = []
  for (const name of names)
    silent.push(...(await silentTreeKeys(readFileSync(`${folder}/${name}`))).map((key) => `${name}: ${key}`))
  expect(names.length).toBeGreaterThan(20)
  expect(silent).toEqual([])
})
