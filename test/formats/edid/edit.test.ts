import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { getPanel } from '../../../src/catalog/index.ts'
import { fitPanel } from '../../../src/fit/fit.ts'
import { decodeEdid } from '../../../src/formats/edid/decode.ts'
import { readEdid } from '../../../src/formats/edid/read.ts'
import { toEdid } from '../../../src/formats/edid/write.ts'
import { modeFromPorches, modeLabel, sameSignal } from '../../../src/panel/mode.ts'
import { applySettings } from '../../../src/panel/settings.ts'
import { modeViolation } from '../../../src/simulate/power/signal-limits.ts'
import { detectPanels } from '../../../src/source/detect.ts'
import { Tree } from '../../backend/tree.ts'
import { runs } from '../../support/arbitraries.ts'
import { runCli, tempFile } from '../../support/cli.ts'
import { needShared } from '../../support/needs.ts'

const B089 = getPanel('auo,b089aw01-v2')
const BASE = Buffer.from(B089.edid!.bytes!, 'hex')
const TIMING = [...BASE.subarray(0x36, 0x48)]
const withClock = (low: number) => [low, ...TIMING.slice(1)]
const panelOf = (bytes: Uint8Array) => readEdid(bytes).readings[0]!.panel

function sealed(...blocks: ArrayLike<number>[]): Buffer {
  return Buffer.concat(
    blocks.map((content) => {
      const block = Buffer.alloc(128)
      block.set(content)
      block[127] = -block.subarray(0, 127).reduce((sum, byte) => sum + byte, 0)
      return block
    }),
  )
}
const withExtensions = (declared: number, ...blocks: number[][]) =>
  sealed([...BASE.subarray(0, 126), declared], ...blocks)
const differingOffsets = (one: Uint8Array, other: Uint8Array) => [...one.keys()].filter((at) => one[at] !== other[at])

// CTA-861: an HDR static metadata block, and then timings.
const HDR_BLOCK = [0x02, 3, 11, 0, 0xe6, 0x06, 0x05, 0x01, 0x60, 0x50, 0x10]

test.each([
  ['modes.0.clock=55000', [0x36], 'clock 54200 → 55000'],
  ['modes.0.flags=PHSYNC,NVSYNC', [0x47], 'flags NHSYNC,NVSYNC → NVSYNC,PHSYNC'],
  ['modes.0.hsyncStart=1050', [0x3e, 0x3f], 'hfrontPorch 24 → 26'],
  ['size.width=220', [0x15, 0x42], 'to 220 × 113 mm'],
  ['edid.productId=0xbeef', [10, 11], 'edid.productId was changed'],
  ['edid.vendor=AUP', [9], 'from AUO to AUP'],
])('%s changes only its own bytes and the checksum', (setting, offsets, says) => {
  const original = withExtensions(1, HDR_BLOCK)
  const messages: string[] = []
  const edited = toEdid(applySettings(panelOf(original), [setting]), {
    report: ({ message }) => messages.push(message),
  })
  expect(edited).toHaveLength(256)
  expect(differingOffsets(original, edited).filter((at) => at !== 127)).toEqual(offsets)
  expect(decodeEdid(edited).findings.map(({ rule }) => rule)).not.toContain('edid-checksum')
  expect(messages).toEqual([expect.stringContaining(says)])
})

test('a new name replaces the old one', () => {
  expect(decodeEdid(toEdid(applySettings(B089, ['edid.name=AB123-X']))).texts).toEqual(['AUO', 'AB123-X'])
})

test('a wrong checksum and header are fixed, and nothing else changes', () => {
  const damaged = Buffer.from(BASE)
  damaged[3] = 0x7f
  damaged[127] = 0
  expect(Buffer.from(toEdid(panelOf(damaged)))).toEqual(BASE)
})

test('a dump that lacks a declared block gets a count that the kernel takes, with a warning', () => {
  const severities: string[] = []
  const edited = toEdid(panelOf(withExtensions(1)), { report: ({ severity }) => severities.push(severity) })
  expect([Buffer.from(edited), severities]).toEqual([BASE, ['warning']])
})

test('whatever modes are asked for, the edited EDID holds exactly those, and keeps its other blocks', () => {
  const [own] = B089.modes!
  const clock = fc.oneof(
    fc.constant(own!.clock),
    fc.integer({ min: 1000, max: 150_000 }).map((steps) => steps * 10),
  )
  const modeLists = fc
    .uniqueArray(clock, { minLength: 1, maxLength: 14 })
    .map((clocks) => clocks.map((kHz) => ({ ...own!, clock: kHz })))
  const start = withExtensions(1, [...HDR_BLOCK, ...withClock(1)])
  const property = fc.property(fc.array(modeLists, { minLength: 1, maxLength: 3 }), (edits) => {
    let bytes: Uint8Array = start
    for (const modes of edits) {
      bytes = toEdid({ ...panelOf(bytes), modes })
      const { panel, findings } = readEdid(bytes).readings[0]!
      expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([])
      expect(panel.modes).toHaveLength(modes.length)
      for (const mode of modes) expect(panel.modes!.some((other) => sameSignal(mode, other))).toBe(true)
      expect([...bytes.subarray(128, 139)]).toEqual(HDR_BLOCK)
    }
  })
  fc.assert(property, runs(150))
})

test('a mode with no front porch, which DisplayID cannot hold, gets a CTA-861 block', () => {
  const added = { ...B089.modes![0]!, vsyncStart: 600 }
  const bytes = toEdid({ ...B089, modes: [B089.modes![0]!, added] })
  expect([bytes[128], panelOf(bytes).modes![1]]).toEqual([0x02, added])
})

test('the clock of a timing whose sync runs past its blanking can be changed', () => {
  // Three blank lines, all of them front porch.
  const bytes = withExtensions(1, [...HDR_BLOCK, ...TIMING.with(6, 3)])
  const edited = toEdid(applySettings(panelOf(bytes), ['modes.1.clock=55000']))
  expect(differingOffsets(bytes, edited)).toEqual([139, 255])
})

test('a first mode above 655.35 MHz is the preferred timing of a DisplayID block, and no mode is made up', () => {
  const blanking = { hfrontPorch: 48, hsyncLen: 32, hbackPorch: 80, vfrontPorch: 3, vsyncLen: 6, vbackPorch: 91 }
  const fast = modeFromPorches({
    clock: 832_320,
    hactive: 2560,
    vactive: 1600,
    ...blanking,
    flags: ['PHSYNC', 'NVSYNC'],
  })
  const slow = { ...fast, clock: 277_440 }
  expect(panelOf(toEdid({ modes: [fast] })).modes).toEqual([fast])
  const both = toEdid({ modes: [fast, slow] })
  expect(panelOf(both.subarray(0, 128)).modes).toEqual([slow])
  expect(panelOf(both).modes).toEqual([slow, { ...fast, type: ['DRIVER', 'PREFERRED'] }])
})

describe('an EDID that prefers a DisplayID timing', () => {
  const [slow] = B089.modes!
  const edidWith = (clock: number) => toEdid({ modes: [{ ...slow!, clock }, slow!] })
  const bytes = edidWith(660_000)
  const edit = (panel) => {
    const warnings: string[] = []
    const edited = toEdid(panel, {
      report: ({ severity, message }) => severity === 'warning' && warnings.push(message),
    })
    return { edited, warnings }
  }

  test('keeps that timing in its place when the first one is made faster, and warns', () => {
    const near = toEdid(applySettings(panelOf(bytes), ['modes.1.clock=60000']))
    const { edited, warnings } = edit(applySettings(panelOf(near), ['modes.0.clock=65000']))
    expect(differingOffsets(near, edited)).toEqual([0x36, 0x37, 127])
    expect(warnings).toEqual([expect.stringContaining("Linux will start with the base block's first timing")])
  })

  test('warns if the base block loses its last timing', () => {
    expect(edit(applySettings(panelOf(bytes), ['modes.0='])).warnings).toEqual([
      expect.stringContaining('the base block now has no timing'),
    ])
  })

  test('warns of a --set that misses the preferred mode', async () => {
    const file = tempFile('fast.bin', bytes)
    const says = async (setting: string) => (await runCli(['gen', 'modeline', file, '--set', setting])).stderr
    expect(await says('modes.0.clock=55000')).toMatch(/preferred mode.* is modes.1 .set-not-preferred/)
    expect(await says('modes.1.clock=661000')).not.toContain('set-not-preferred')
  })

  test('is detected with that timing first', async () => {
    const { root } = new Tree().connector('eDP-1', Buffer.from(bytes).toString('hex'))
    const { connectors } = await detectPanels({ sysroot: root })
    expect(connectors[0]?.panel?.modes).toEqual([{ ...slow!, clock: 660_000 }, slow!].map(modeLabel))
  })
})

describe('the decoder follows the kernel', () => {
  const clocks = (bytes: Uint8Array | string) => decodeEdid(bytes).modes.map(({ clock }) => clock)

  test('past an empty place in a CTA-861 block', () => {
    expect(clocks(withExtensions(1, [...HDR_BLOCK, ...Array(18).fill(0), ...withClock(0)]))).toEqual([54200, 53760])
  })

  test("to the number of blocks in HDMI's override, in binary and in hex", () => {
    const bytes = withExtensions(1, [0x02, 3, 7, 0, 0xe2, 0x78, 2], [0x02, 3, 4, 0, ...withClock(0)])
    expect(clocks(bytes)).toEqual([54200, 53760])
    expect(clocks(bytes.toString('hex').replace(/.{32}/g, '$&\n'))).toEqual([54200, 53760])
    expect(Buffer.from(toEdid(panelOf(bytes)))).toEqual(bytes)
  })

  test.each([
    ['no horizontal sync pulse', TIMING.with(9, 0), 'no sync pulse'],
    ['no vertical sync pulse', TIMING.with(10, 0x30), 'no sync pulse'],
  ])('in leaving out a timing with %s', (_, timing, says) => {
    const { modes, findings } = decodeEdid(withExtensions(1, [...HDR_BLOCK, ...timing]))
    expect(modes).toHaveLength(1)
    expect(findings).toContainEqual(
      expect.objectContaining({ rule: 'edid-timing', message: expect.stringContaining(says) }),
    )
  })

  test.each([
    [1920, 540, 1080],
    [1024, 384, 384],
  ])('in giving an interlaced %i × %i timing %i lines', (width, lines, expected) => {
    const timing = [...TIMING]
    timing.splice(2, 6, width & 255, 200, (width >> 8) << 4, lines & 255, 22, (lines >> 8) << 4)
    const bytes = withExtensions(1, [...HDR_BLOCK, ...timing.with(17, 0x98)])
    expect(decodeEdid(bytes).modes[1]).toMatchObject({
      vdisplay: expected,
      flags: expect.arrayContaining(['INTERLACE']),
    })
    const edited = toEdid(applySettings(panelOf(bytes), [`modes.1.hsyncStart=${width + 26}`]))
    expect(differingOffsets(bytes, edited).filter((at) => at !== 255)).toEqual([147, 148])
  })

  test('and reads a dump that was pasted twice as one EDID', () => {
    const rows = [...BASE.toString('hex').matchAll(/.{32}/g)].map(([row]) => row.replace(/../g, '$& '))
    const dump = rows.map((row, index) => `${(index * 16).toString(16).padStart(8, '0')}: ${row}\n`).join('')
    expect(clocks(dump + dump)).toEqual([54200])
    const unknownBlock = rows.map((row) => `  ${row}'................'\n`).join('')
    expect(readEdid(`edid-decode (hex):\n\n${rows.join('\n')}\n\nBlock 1:\n${unknownBlock}`).readings).toHaveLength(1)
  })
})

test('gen edid says what it changed, or that it changed nothing', async () => {
  const file = tempFile('laptop.bin', BASE)
  expect((await runCli(['gen', 'edid', file, '--set', 'modes.0.clock=55000'])).stderr).toContain('clock 54200 → 55000')
  expect((await runCli(['gen', 'edid', file, '--set', 'bpc=8'])).stderr).toContain('the EDID is unchanged')
})

test.for([
  ['edid/eeodb.bin', 2, 384],
  ['edid/cta-gap.bin', 2, 256],
  ['edid/zero-sync.bin', 1, 128],
  ['edid/displayid-sum.bin', 2, 256],
  ['kernel/edid-doubled.txt', 1, 128],
] as const)('the case %s has %i modes and %i bytes', ([name, modes, length], context) => {
  const panel = panelOf(readFileSync(needShared(context, `cases/${name}`)))
  const bytes = toEdid(panel)
  expect([panel.modes!.length, bytes.length]).toEqual([modes, length])
  expect(decodeEdid(bytes).findings.filter(({ message }) => message.includes('checksum'))).toEqual([])
})

describe('the refresh range', () => {
  // Range limits only: 48 to 120 Hz, 134 kHz, 280 MHz.
  const range = [0, 0, 0, 0xfd, 0, 48, 120, 134, 134, 28, 1, 0x0a, ...Array(6).fill(0x20)]
  const ranged = (revision: number) => {
    const bytes = Buffer.from(BASE)
    bytes.set(range, 0x48)
    bytes.set([revision], 0x13)
    bytes.set([0x0b], 0x18)
    return sealed(bytes)
  }

  test('is shown, and widening it changes one byte and warns', async () => {
    const file = tempFile('vrr.bin', ranged(4))
    expect((await runCli(['show', file])).stdout).toMatch(/48.*120 +Hz/)
    const edited = toEdid(applySettings(panelOf(ranged(4)), ['limits.refresh.min=30']))
    expect(differingOffsets(ranged(4), edited)).toEqual([0x4d, 127])
    expect(edited[0x4d]).toBe(30)
    const { stderr } = await runCli(['gen', 'edid', file, '--hex', '--set', 'limits.refresh.min=30'])
    expect(stderr).toContain('from 48–120 Hz to 30–120 Hz')
    expect(stderr).toContain("wider than the maker's")
  })

  test("is not rewritten from a datasheet's table", () => {
    const limits = { refresh: { min: 30, typ: 60, max: 65 }, clock: { max: 60_000 } }
    expect(Buffer.from(toEdid({ ...panelOf(ranged(4)), limits }))).toEqual(ranged(4))
  })

  test('holds a fit, unless the rate that is asked for is outside it', () => {
    const panel = panelOf(ranged(4))
    expect(() => fitPanel(panel, { clocks: [40e6] })).toThrow('minimum of 48 Hz')
    const lowered = applySettings(panel, ['limits.refresh.max=55'])
    expect(() => fitPanel(lowered, { clocks: [54.2e6] })).toThrow('maximum of 55 Hz')
    const { refresh, findings } = fitPanel(panel, { clocks: [108.4e6, 130e6], refresh: 144 })
    expect(refresh).toBeGreaterThan(140)
    expect(findings.map(({ message }) => message)).toContainEqual(expect.stringContaining("the EDID's range is 48"))
  })

  test('is only a warning in the emulator', () => {
    const panel = panelOf(ranged(4))
    const fast = { ...panel.modes![0]!, clock: 130_000 }
    expect(modeViolation(panel, fast)?.severity).toBe('warning')
    expect(modeViolation(panel, { ...fast, hdisplay: 800 })?.severity).toBe('error')
  })

  test('goes above 255 Hz only in EDID 1.4', () => {
    const edit = (revision: number) => toEdid(applySettings(panelOf(ranged(revision)), ['limits.refresh.max=360']))
    expect([...edit(4).subarray(0x4c, 0x4f)]).toEqual([0x02, 48, 105])
    expect(() => edit(3)).toThrow('holds up to 255')
  })

  test('does not stop a faster timing, and does not make two clocks agree', async () => {
    const file = tempFile('vrr.bin', ranged(4))
    const faster = await runCli(['gen', 'edid', file, '--hex', '--set', 'modes.0.clock=120000'])
    expect(faster).toMatchObject({ status: 0, stderr: expect.stringContaining('outside the range') })
    const other = tempFile('other.bin', toEdid(applySettings(panelOf(ranged(4)), ['modes.0.clock=70000'])))
    expect((await runCli(['diff', file, other])).status).toBe(1)
  })
})

test('an added timing is of type I, unless its clock needs type VII, which gets a warning', () => {
  const [own] = B089.modes!
  const adding = (clock: number) => {
    const warnings: string[] = []
    const bytes = toEdid(
      { ...B089, modes: [own!, { ...own!, clock }] },
      { report: (one) => warnings.push(one.message) },
    )
    return [bytes[129], warnings.some((message) => message.includes('before 5.18'))]
  }
  expect(adding(45_000)).toEqual([0x13, false])
  expect(adding(45_001)).toEqual([0x20, true])
})
