// Published datasheets of driver chips as the second document.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { needShared } from '../../support/needs.ts'
import { figuresOf, read } from './support.ts'

// The back porches that these sheets print include the sync.
test.for([
  ['ek79007ad', '1024 x 600', [51200, 1024, 160, 70, 90, 600, 12, 10, 13]],
  ['ek79007ad', '800 x 480', [29200, 800, 40, 20, 68, 480, 13, 2, 30]],
  ['st7262e43', '800 x 480', [25000, 800, 8, 4, 4, 480, 8, 4, 4]],
] as const)('%s gives the timing for %s', async ([chip, resolution, figures], context) => {
  const content = readFileSync(needShared(context, `datasheets/published/${chip}.pdf`))
  const sheet = `TFT LCD module, luminance, contrast ratio\nResolution ${resolution}\nInterface RGB 24-bit`
  const { panel } = await read(sheet, { timingFrom: { name: chip, content } })
  expect(figuresOf(panel)).toEqual(figures)
})
