// The preferred timing, the refresh range and the form of an added timing, as edid-decode sees them.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readEdid } from '../../../src/formats/edid/read.ts'
import { toEdid } from '../../../src/formats/edid/write.ts'
import { preferredFirst, refreshRate } from '../../../src/panel/mode.ts'
import { applySettings } from '../../../src/panel/settings.ts'
import { needLaptopEdids } from '../../support/laptop-edids.ts'
import { needShared, needTools } from '../../support/needs.ts'
import { edidDecodeEach } from './edid-decode.ts'

const panelOf = (bytes) => readEdid(bytes).readings[0].panel

function laptops(context) {
  needTools(context, 'edid-decode')
  return needLaptopEdids(context).map(({ id, bytes }) => ({ id, bytes, panel: panelOf(bytes) }))
}

/** The rate that `edid-decode -p` prefers once it has parsed all the blocks. */
const theirPreferredRate = (report) =>
  Number(/([\d.]+) Hz/.exec(report.slice(report.lastIndexOf('Preferred Video Timing')))[1])

test("DisplayID's preferred timing is the preferred mode, and an edit can move the preference to each mode", (context) => {
  const marked = laptops(context).filter(({ panel }) => panel.modes?.some(({ type }) => type))
  expect(marked.length).toBeGreaterThan(200)
  const cases = marked.flatMap(({ id, bytes, panel }) => [
    { id, bytes, mode: preferredFirst(panel)[0] },
    ...panel.modes.map((mode) => {
      const modes = panel.modes.map((other) => ({ ...other, type: other === mode ? ['PREFERRED'] : undefined }))
      return { id, bytes: toEdid({ ...panel, modes }), mode, modes }
    }),
  ])
  const reports = edidDecodeEach(
    cases.map(({ bytes }) => bytes),
    '-s -p',
  )
  for (const [index, { id, bytes, mode, modes = [] }] of cases.entries()) {
    expect.soft(theirPreferredRate(reports[index]), id).toBeCloseTo(refreshRate(mode), 1)
    const edited = panelOf(bytes)
    expect.soft(refreshRate(preferredFirst(edited)[0]), id).toBeCloseTo(refreshRate(mode), 1)
    // A timing that moves to the base block has its clock rounded to 10 kHz.
    const clocksOf = (list) => list.map(({ clock }) => Math.round(clock / 10))
    expect.soft(clocksOf(edited.modes), id).toEqual(expect.arrayContaining(clocksOf(modes)))
  }
})

const theirRanges = (report) =>
  Array.from(
    report.matchAll(/Monitor ranges.*?(\d+)-(\d+) Hz V|Minimum Vertical Refresh Rate: (\d+) Hz\s+Maximum.*?(\d+) Hz/g),
    ([, ...figures]) => figures.filter(Boolean).join('-'),
  )

test('the refresh range is read, and an edit changes every copy that Linux reads', (context) => {
  const ranged = laptops(context).filter(({ panel }) => panel.limits)
  expect(ranged.length).toBeGreaterThan(800)
  const edited = ranged.map(({ panel }) => toEdid(applySettings(panel, ['limits.refresh.min=23'])))
  const [before, after] = [ranged.map(({ bytes }) => bytes), edited].map((edids) => edidDecodeEach(edids, '-s'))
  for (const [index, { id, panel }] of ranged.entries()) {
    const { min, max } = panel.limits.refresh
    expect.soft(theirRanges(before[index]), id).toContain(`${min}-${max}`)
    expect.soft(new Set(theirRanges(after[index])), id).toEqual(new Set([`23-${max}`]))
  }
})

test('no laptop needs a DisplayID 2.0 timing for one more refresh rate', (context) => {
  const sample = laptops(context).filter(({ panel }, index) => panel.modes && index % 6 === 0)
  const edited = sample.map(({ panel }) => {
    const [first] = panel.modes
    return toEdid({ ...panel, modes: [...panel.modes, { ...first, clock: Math.round(first.clock / 13) * 10 }] })
  })
  const [before, after] = [sample.map(({ panel }) => toEdid(panel)), edited].map((edids) => edidDecodeEach(edids, '-s'))
  const typeVII = (report) => report.match(/Type 7.*\n(?:\s+(?:DTD|Hfront|Vfront).*\n)+/g)?.join('') ?? ''
  for (const [index, { id }] of sample.entries()) expect.soft(typeVII(after[index]), id).toBe(typeVII(before[index]))
})

test('the cases of boards/ are read and edited as edid-decode confirms', (context) => {
  needTools(context, 'edid-decode')
  const [preferred, vrr, full, twoSizes] = [
    'displayid-preferred.hex',
    'vrr-range.hex',
    'edid-full.bin',
    'two-sizes.hex',
  ].map((name) => panelOf(readFileSync(needShared(context, `cases/boards/${name}`))))
  expect(refreshRate(preferredFirst(preferred)[0])).toBeCloseTo(60)
  expect(twoSizes.size).toEqual({ width: 340, height: 190 })
  const third = { ...full.modes[0], clock: full.modes[0].clock + 10_000 }
  const [slower, wider, longer] = edidDecodeEach(
    [
      toEdid(applySettings(preferred, ['modes.0.type=PREFERRED', 'modes.1.type='])),
      toEdid(applySettings(vrr, ['limits.refresh.min=30'])),
      toEdid({ ...full, modes: [...full.modes, third] }),
    ],
    '-s -p',
  )
  expect(theirPreferredRate(slower)).toBeCloseTo(48, 1)
  expect(theirRanges(wider)).toEqual(['30-120'])
  expect(longer).toContain('Type 1 - Detailed Timings')
})
