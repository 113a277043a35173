import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { needShared } from '../../support/needs.ts'
import { silentTreeKeys } from './tree-keys.ts'

test('no key of the real trees is dropped in silence', { timeout: 300_000 }, async (context) => {
  const folder = needShared(context, 'trees')
  const silent: string[] = []
  const tried = new Set<string>()
  for (const name of readdirSync(folder)) {
    // Each key is tried once for each kind of panel in each tree.
    const isNew = (key: string, { dsi, backlight, modes }) => {
      const kind = [name, key, dsi?.flags?.includes('MODE_VIDEO'), !dsi?.dsc, !backlight, modes?.length > 1].join()
      return !tried.has(kind) && Boolean(tried.add(kind))
    }
    silent.push(...(await silentTreeKeys(readFileSync(`${folder}/${name}`), isNew)))
  }
  expect(tried.size).toBeGreaterThan(1000)
  expect(silent).toEqual([])
})
