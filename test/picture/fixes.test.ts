// Each fix is read from the words that the user sees, and then carried out.
import { describe, expect, test } from 'vitest'
import { definePanel } from '../../src/panel/define.ts'
import { applySettings } from '../../src/panel/settings.ts'
import { dbiLinkWith } from '../../src/picture/dbi/faults.ts'
import { wrap } from '../../src/picture/drawing/draw.ts'
import { linkFaults } from '../../src/picture/faults.ts'
import { bitMapOf, depthOf, emulatedFormats, findFormat } from '../../src/picture/link/bit-maps.ts'
import { previewFrame } from '../../src/picture/link/link.ts'
import { route } from '../../src/picture/link/routing.ts'

const [WIDTH, HEIGHT] = [16, 12]
const picture = {
  width: WIDTH,
  height: HEIGHT,
  data: Uint8ClampedArray.from({ length: 4 * WIDTH * HEIGHT }, (_, at) => (at * 167 + (at >> 3) * 59) & 0xff),
}
const window = { width: WIDTH, height: HEIGHT }
const shown = (panel: any, link = {}) => previewFrame(panel, picture, link).frame?.data
const sentences = (fix: string) => fix.split(/(?<=\.) (?=[A-Z])/)
/** A narrower sender can only give the five highest bits. */
const highBits = (data: any) => data.map((level: number) => level >> 3)

/** Whether the board, set to `format`, puts the bit of each input's colour and weight on that input's wire. */
function fitsWires(panel: any, link: any, format: string, allWired: boolean): boolean {
  const byLine = (name: string) => bitMapOf(findFormat(name)!)!.groups.flat().reverse()
  const own = bitMapOf(panel.busFormat)!
  if (allWired) {
    // The sheet's picture must be one that fully wired lines can give.
    const causes = emulatedFormats('dpi').map((send) => String(shown(panel, { send, wiring: 'straight' })))
    return causes.includes(String(shown(panel, link))) && byLine(format).join() === byLine(own.format).join()
  }
  const wires = route(bitMapOf(findFormat(link.send)!)!, own, link)
  const sent = bitMapOf(findFormat(format)!)!
  const fromTop = (map: any, name = '0') => `${name[0]}${depthOf(map, name[0]!) - Number(name[1])}`
  return [...wires].every(
    ([input, { signal }]) => fromTop(sent, byLine(format)[byLine(link.send).indexOf(signal)]) === fromTop(own, input),
  )
}

const without = (link: any, key: string) => {
  expect(link).toHaveProperty(key)
  return { ...link, [key]: undefined }
}
const pairless = (link: any, key: string, pair: string) => ({
  ...link,
  [key]: link[key].filter((n: number) => n !== +pair),
})

/** What each sentence does to the link. */
const LINK_FIXES: [RegExp, (link: any, ...found: string[]) => object][] = [
  [/^Make the board send ([\w-]+): --set busFormat=\1 .* data-mapping = "\1"/, (link, send) => ({ ...link, send })],
  [/swap them back: --set busFormat=(\w+)/, (link, send) => ({ ...link, send })],
  [/solder of data pair (\d)/, (link, pair) => pairless(link, 'missingPairs', pair)],
  [/two wires of data pair (\d)/, (link, pair) => pairless(link, 'invertedPairs', pair)],
  [/solder of ([RGB]\d)/, (link, line) => ({ ...link, stuckLines: without(link.stuckLines, line)[line] })],
  [/data-mirror|panel is the one that mirrors/, (link) => without(link, 'mirror')],
  [/^Exchange dual-lvds-odd/, (link) => without(link, 'swapLinks')],
  [/^Describe both ports/, (link) => without(link, 'singleLink')],
  [/^Exchange the red and the blue lines/, (link) => without(link, 'swapRedBlue')],
]

function mends(panel: any, link: any, sentence: string): boolean {
  const [, format, width] = /board sends: --set busFormat=(\w+)(?:, or bus-width = <(\d+)>)?/.exec(sentence) ?? []
  if (format) {
    const ofWidth = { 16: 'rgb565', 18: 'rgb666', 24: 'rgb888' }[width!] ?? format
    return [format, ofWidth].every((name) => fitsWires(panel, link, name, sentence.startsWith('If all')))
  }
  if (sentence.endsWith('join the highest lines of each colour.')) {
    const byColour = { ...panel, busFormat: panel.busFormat.replace(/^.../, 'RGB') }
    return String(highBits(shown(byColour, { ...link, wiring: 'high' }))) === String(highBits(shown(panel)))
  }
  const [pattern, change] = LINK_FIXES.find(([pattern]) => pattern.test(sentence)) ?? []
  if (!pattern) throw new Error(`no emulation of: ${sentence}`)
  return String(shown(panel, change!(link, ...pattern.exec(sentence)!.slice(1)))) === String(shown(panel))
}

test.each(emulatedFormats())('every fix for %s works, and fits its place on the sheet', (busFormat) => {
  const connector = bitMapOf(busFormat)!.kind
  const panel = definePanel({ connector, busFormat, modes: [window], ...(connector === 'lvds' && { links: 2 }) })
  for (const { name, fix, link } of linkFaults(panel)) {
    const offers = sentences(fix).filter((sentence) => sentence !== 'No setting fixes it.')
    expect(
      offers.filter((sentence) => !mends(panel, link, sentence)),
      name,
    ).toEqual([])
    expect(wrap(fix, 53).length, fix).toBeLessThanOrEqual(4)
  }
})

test('24 lines on the low bits of an 18-bit panel need the padded format', () => {
  const panel = definePanel({ connector: 'dpi', busFormat: 'RGB666_1X18', modes: [window] })
  const { fix, link } = linkFaults(panel).find(({ name }) => name === 'rgb888 on the low bits')!
  expect(fix).toContain('--set busFormat=RGB666_1X24_CPADHI.')
  for (const format of ['RGB666_1X18', 'RGB888_1X24']) expect(fitsWires(panel, link, format, false)).toBe(false)
})

const dbi = (commands: string[], spi = {}, offset = {}) =>
  definePanel({
    connector: 'spi',
    spi: { on: commands.map((dcs) => ({ dcs })), ...spi },
    modes: [{ ...window, ...offset }],
  })

function mendedDbi(panel: any, fix: string) {
  const [, command] = /^Send (\w\w(?: [\dA-F]{2})?)\b/.exec(fix) ?? []
  return applySettings(panel, [
    command ? `spi.on.${panel.spi.on.length}.dcs=${command}` : /--set (\S+=\d+)/.exec(fix)![1]!,
  ])
}

const timing = { pixelclock: 0, hactive: WIDTH, vactive: HEIGHT, hbackPorch: 2, vbackPorch: 1 }
const noSync = { hfrontPorch: 0, hsyncLen: 0, vfrontPorch: 0, vsyncLen: 0 }

test.each([
  ['upright', dbi(['3A 55'])],
  ['mirrored and BGR', dbi(['36 48', '3A 55', '21'], {}, { xOffset: 35, yOffset: 1 })],
  ['turned', dbi(['36 A8', '3A 66'], { format: 'RGB666' }, { xOffset: 2 })],
  ['with the wrong format', dbi(['36 60', '3A 66'])],
  ['from a node', definePanel({ ...dbi(['3A 55']), modes: undefined, timings: [{ ...timing, ...noSync }] })],
])('every fix for a DBI panel works: %s', (_, panel) => {
  const right = shown(panel, dbiLinkWith(panel))
  const faults = linkFaults(panel)
  expect(faults.length).toBeGreaterThan(6)
  for (const { name, fix, link } of faults) {
    expect(shown(panel, link), name).not.toEqual(right)
    expect(shown(mendedDbi(panel, fix), link), fix).toEqual(right)
    expect(wrap(fix, 53).length, fix).toBeLessThanOrEqual(4)
  }
})

describe('a DBI chip', () => {
  const red = { ...picture, data: new Uint8ClampedArray(picture.data.length) }
  red.data.set([255, 0, 0, 255], 4 * (WIDTH + 2))
  /** Where the one red pixel of column 2 and row 1 is shown, and in which colour. */
  function dot(panel: any, link = {}) {
    const { width, data } = previewFrame(panel, red, link).frame!
    const at = data.findIndex((level, index) => index % 4 < 3 && level > 0) >> 2
    return [at % width, Math.floor(at / width), [...data.subarray(4 * at, 4 * at + 3)].join()]
  }

  // With MV, the host's columns are the memory's rows, which MY mirrors: hence 36 A0 and 36 60 for landscape.
  test.each([
    ['00', 2, 1],
    ['40', WIDTH - 3, 1],
    ['80', 2, HEIGHT - 2],
    ['20', 1, 2],
    ['60', HEIGHT - 2, 2],
    ['A0', 1, WIDTH - 3],
  ])('follows the address mode %s', (byte, x, y) => {
    expect(dot(dbi([`36 ${byte}`, '3A 55']))).toEqual([x, y, '255,0,0'])
  })

  // The glass is the one that suits the driver's byte for rotate=0.
  test.each([
    ['st7789v', {}, 'A0'],
    ['ili9341', { mx: true }, 'E0'],
    ['st7735r', { mx: true, my: true }, '60'],
  ])("turns the picture anticlockwise for the 90° of fbtft's %s", (_, glass, byte) => {
    expect(dot(dbi([`36 ${byte}`, '3A 55']), { glass })).toEqual([1, WIDTH - 3, '255,0,0'])
  })

  test('exchanges red and blue for the BGR bit, and for RGB666, which comes blue first', () => {
    expect(dot(dbi(['36 08', '3A 55']))[2]).toBe('0,0,255')
    expect(dot(dbi(['3A 66'], { format: 'RGB666' }))[2]).toBe('0,0,255')
    expect(dot(dbi(['36 08', '3A 66'], { format: 'RGB666' }))[2]).toBe('255,0,0')
  })

  test('inverts, and moves the picture by the offset', () => {
    expect([...previewFrame(dbi(['21', '3A 55']), red).frame!.data.subarray(0, 3)]).toEqual([255, 255, 255])
    const moved = previewFrame(dbi(['3A 55'], {}, { xOffset: 3 }), red).frame!.data
    expect([...moved.subarray(4 * (WIDTH + 5), 4 * (WIDTH + 5) + 3)]).toEqual([255, 0, 0])
    expect(new Set(moved.subarray(0, 12)).size).toBeGreaterThan(4)
  })

  test("refuses another bus's options, and a format that it cannot take", () => {
    expect(() => shown(dbi(['3A 55']), { mirror: true })).toThrow('this is a DBI panel')
    expect(() => shown(dbi(['3A 53']))).toThrow('set_pixel_format 53 is not emulated')
  })
})
