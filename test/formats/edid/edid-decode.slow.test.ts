// The decoder and the encoder, judged by edid-decode.
import { expect, test } from 'vitest'
import { listPanels } from '../../../src/catalog/index.ts'
import { checkPanel } from '../../../src/check/check-panel.ts'
import { decodeEdid } from '../../../src/formats/edid/decode.ts'
import { readEdid } from '../../../src/formats/edid/read.ts'
import { toEdid } from '../../../src/formats/edid/write.ts'
import { toModelines } from '../../../src/formats/modeline/write.ts'
import { definePanel } from '../../../src/panel/define.ts'
import { porchesOf, preferredFirst } from '../../../src/panel/mode.ts'
import type { Mode, Panel } from '../../../src/panel/panel.ts'
import { needLaptopEdids } from '../../support/laptop-edids.ts'
import { needTools } from '../../support/needs.ts'
import { edidDecodeEach } from './edid-decode.ts'

const TIMING =
  /DTD[ \d]*: +(\d+)x(\d+)(i?) .* ([\d.]+) MHz(.*)\n +Hfront +(\d+) Hsync +(\d+) Hback +(-?\d+)(?: Hpol (\w))?(?: Hborder (\d+))?.*\n +Vfront +(\d+) Vsync +(\d+) Vback +(-?\d+)(?: Vpol (\w))?(?: Vborder (\d+))?/g

function theirTimings(report: string) {
  return [...report.matchAll(TIMING)].map(
    ([, h, v, interlaced, mhz, rest, hf, hs, hb, hpol, hborder, vf, vs, vb, vpol, vborder]) => {
      // edid-decode lists an interlaced timing's porches for one field; the kernel's modes count a frame's lines.
      const fields = interlaced ? 2 : 1
      const [, width = 0, height = 0] = /(\d+) mm x (\d+) mm/.exec(rest!) ?? []
      return {
        clock: Math.round(Number(mhz) * 1000),
        hactive: Number(h),
        hfrontPorch: Number(hf),
        hsyncLen: Number(hs),
        // edid-decode takes borders out of the back porch; the kernel ignores them, and so do we.
        hbackPorch: Number(hb) + 2 * Number(hborder ?? 0),
        vactive: Number(v),
        vfrontPorch: Number(vf) * fields,
        vsyncLen: Number(vs) * fields,
        vbackPorch: (Number(vb) + 2 * Number(vborder ?? 0)) * fields + (fields - 1),
        flags: [`${hpol}HSYNC`, `${vpol}VSYNC`, ...(interlaced ? ['INTERLACE'] : [])],
        size: [Number(width), Number(height)],
      }
    },
  )
}

const ourTiming = (mode: Mode) => ({
  ...porchesOf(mode),
  flags: mode.flags,
  size: [mode.widthMm ?? 0, mode.heightMm ?? 0],
})

test('every timing, size and id of the laptop collection agrees with edid-decode', { timeout: 600_000 }, (context) => {
  needTools(context, 'edid-decode')
  const edids = needLaptopEdids(context)
  const reports = edidDecodeEach(
    edids.map(({ bytes }) => bytes),
    '-s',
  )
  let timings = 0
  for (const [index, { id, bytes }] of edids.entries()) {
    // Some dumps hold the EDID twice. edid-decode reads on past the declared blocks; we stop there, like the kernel.
    const [report = ''] = reports[index]!.split(`\nBlock ${bytes[126]! + 1}, `)
    const edid = decodeEdid(bytes)
    // edid-decode lists a zero-filled DisplayID timing as 1 × 1; like the kernel, we make a finding of it instead,
    // as we do of a timing with no sync pulse.
    const real = theirTimings(report).filter(
      ({ hactive, hsyncLen, vsyncLen }) => hactive > 1 && hsyncLen > 0 && vsyncLen > 0,
    )
    expect(edid.modes.map(ourTiming), id).toEqual(real)
    timings += real.length
    const [, width, height] = /Maximum image size: (\d+) cm x (\d+) cm/.exec(report) ?? []
    const [, depth] = /Bits per primary color channel: (\d+)/.exec(report) ?? []
    expect([edid.vendor, edid.productId, edid.screenCm, edid.bpc], id).toEqual([
      /Manufacturer: (...)/.exec(report)?.[1],
      Number(/Model: (\d+)/.exec(report)?.[1]),
      width && { width: Number(width), height: Number(height) },
      depth && Number(depth),
    ])
    // edid-decode knows the SPWG layout only in its strictest form; where it sees one, so must we.
    const [, links] = /LVDS Channels: (\d)/.exec(report) ?? []
    if (links) expect(edid.spwg?.links, id).toBe(Number(links))
  }
  expect(timings).toBeGreaterThan(edids.length)
})

test('every laptop EDID gives a valid descriptor, modelines, its own bytes back, and no error', (context) => {
  for (const { id, bytes } of needLaptopEdids(context)) {
    const { panel, findings } = readEdid(bytes).readings[0]!
    expect(definePanel(panel), id).toEqual(panel)
    expect(
      checkPanel(panel).filter(({ severity }) => severity === 'error'),
      id,
    ).toEqual([])
    expect(toModelines(panel), id).toMatch(/^Modeline "/)
    const declared = 128 * (bytes[126]! + 1)
    const isWhole = bytes.length >= declared && !findings.some(({ message }) => message.includes('checksum'))
    if (isWhole) expect(Buffer.compare(toEdid(panel), bytes.subarray(0, declared)), id).toBe(0)
  }
})

function expectConforming(panels: Panel[]) {
  const reports = edidDecodeEach(
    panels.map((panel) => toEdid({ ...panel, edid: undefined })),
    '--check -s',
  )
  for (const [index, panel] of panels.entries()) {
    expect(reports[index], panel.model).toContain('EDID conformity: PASS')
    const written = theirTimings(reports[index]!)
    for (const [place, mode] of preferredFirst(panel).entries()) {
      // The preferred mode goes into the base block, which counts in 10 kHz.
      const clock = place === 0 && mode.clock <= 655_350 ? Math.round(mode.clock / 10) * 10 : mode.clock
      expect(written).toContainEqual(expect.objectContaining({ ...porchesOf(mode), clock, flags: mode.flags }))
    }
  }
}

test('new EDIDs for the catalog, and for many modes or no size, pass edid-decode --check', (context) => {
  needTools(context, 'edid-decode')
  const [panel] = listPanels()
  const many = Array.from({ length: 12 }, (_, index) => ({ ...panel!.modes![0]!, clock: 54200 + index * 1001 }))
  // Clocks in steps of 10 kHz go into DisplayID 1.3, and others into 2.0.
  const round = many.map((mode, index) => ({ ...mode, clock: 54200 + index * 1000 }))
  expectConforming([...listPanels(), { ...panel, modes: many }, { ...panel, modes: round }, { modes: panel!.modes }])
})

test("new EDIDs for laptops' modes pass edid-decode --check", (context) => {
  needTools(context, 'edid-decode')
  const isValid = (mode: Mode) =>
    Object.values(porchesOf(mode)).every((figure) => figure > 0) && !mode.flags?.includes('INTERLACE')
  const panels = needLaptopEdids(context)
    .filter((_, index) => index % 10 === 0)
    .map(({ bytes }) => readEdid(bytes).readings[0]!.panel)
  expectConforming(panels.filter((panel) => panel.modes!.every(isValid) && panel.modes![0]!.clock <= 655_350))
})
