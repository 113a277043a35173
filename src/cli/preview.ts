import { readPng, toPng } from '../formats/png/png.node.ts'
import { PanelkitError, usageError } from '../panel/errors.ts'
import type { Panel } from '../panel/panel.ts'
import { glassText, matchingGlass, parseGlass } from '../picture/dbi/glass.ts'
import { toFaultSheet } from '../picture/fault-sheet.ts'
import { type Frame, resolutionOf } from '../picture/frame.ts'
import { emulatedFormats, formatName } from '../picture/link/bit-maps.ts'
import { previewFrame } from '../picture/link/link.ts'
import { DPI_WIRINGS, isGiven, type LinkOptions, panelBitMap } from '../picture/link/options.ts'
import { toTestPattern } from '../picture/pattern/pattern.ts'
import { PICTURE_RULES } from '../picture/rules.ts'
import { readBounded } from '../support/files.ts'
import { SIZE_LIMITS } from '../support/size-limit.ts'
import { defineCommand, type Options, type Values } from './command.ts'
import { emit, note, noteFindings } from './output.ts'
import { requireOutputFile } from './picture-output.ts'
import { loadPanels, noteReaderFindings, OUTPUT_OPTION, onlyReading, SOURCE_OPTIONS } from './sources.ts'

const OPTIONS = {
  send: {
    value: 'FORMAT',
    choices: emulatedFormats().map(formatName),
    help: "what the board sends, such as jeida-24 or rgb666; the default is the panel's format",
  },
  image: { value: 'IN.png', help: 'send this picture in place of the test pattern' },
  faults: { help: "draw one sheet of this panel's likely faults, each with its cause and fix" },
  mirror: { help: 'LVDS: the slots are sent in reverse order' },
  'missing-pair': { value: 'N', multiple: true, help: 'LVDS: data pair N, counted from 0, is not connected' },
  'invert-pair': { value: 'N', multiple: true, help: 'LVDS: the two wires of data pair N are exchanged' },
  'swap-links': { help: 'dual-link LVDS: the odd and the even link are exchanged' },
  'single-link': { help: 'dual-link LVDS: the board sends every pixel on one link' },
  wiring: {
    value: 'HOW',
    choices: DPI_WIRINGS,
    help: 'DPI: buses of different widths are wired by the high (default) or low bits of each colour, or straight',
  },
  'swap-red-blue': { help: 'the red and the blue lines are exchanged' },
  stuck: { value: 'LINE=LEVEL', multiple: true, help: "DPI: one of the panel's inputs stays at 0 or 1, such as R7=0" },
  glass: {
    value: 'LIST',
    help: "DBI: what the module's glass needs, of mx, my, mv, bgr, invert, x=N and y=N; the default is plain",
  },
  ...SOURCE_OPTIONS,
  ...OUTPUT_OPTION,
} as const satisfies Options

function pairNumber(typed: string): number {
  if (/^\d+$/.test(typed)) return Number(typed)
  throw usageError(`a data pair is a number such as 0 or 1, not "${typed}"; faults of the clock pair are not emulated`)
}

function stuckLine(typed: string): [string, 0 | 1] {
  const [, line, level] = /^(\w+)=([01])$/.exec(typed) ?? []
  if (!line) throw usageError(`--stuck takes a line and a level, such as R7=0, not "${typed}"`)
  return [line.toUpperCase(), level === '1' ? 1 : 0]
}

const linkOptions = (values: Values<typeof OPTIONS>): LinkOptions => ({
  send: values.send,
  mirror: values.mirror,
  missingPairs: values['missing-pair']?.map(pairNumber),
  invertedPairs: values['invert-pair']?.map(pairNumber),
  swapLinks: values['swap-links'],
  singleLink: values['single-link'],
  wiring: values.wiring as LinkOptions['wiring'],
  swapRedBlue: values['swap-red-blue'],
  stuckLines: values.stuck && Object.fromEntries(values.stuck.map(stuckLine)),
  glass: values.glass === undefined ? undefined : parseGlass(values.glass),
})

async function readImage(file: string, panel: Panel): Promise<Frame> {
  const image = await readPng(readBounded(file, SIZE_LIMITS.PNG)).catch((error) => {
    throw error instanceof PanelkitError
      ? new PanelkitError(error.code, `${file}: ${error.message}`, { cause: error })
      : error
  })
  const { width, height } = resolutionOf(panel)
  if (image.width !== width || image.height !== height) {
    const cut = image.width > width || image.height > height ? ', and cut off at the edges' : ''
    note([`the image is ${image.width} × ${image.height} and the panel ${width} × ${height}, so it was centred${cut}`])
  }
  return image
}

function glassRemarks(panel: Panel, { glass = {} }: LinkOptions): string[] {
  const [drawn, matching] = [glassText(glass), glassText(matchingGlass(panel))]
  if (drawn === matching) return []
  return [
    `the picture is drawn for --glass ${drawn}; the commands and the offset are right for a module that needs --glass ${matching}`,
  ]
}

export const command = defineCommand({
  usage: 'SOURCE [--send FORMAT] [--image IN.png] -o OUT.png',
  operands: [1, 1],
  description:
    'Draws what an LVDS or DPI panel shows when the board sends another format, or the wiring has a fault, and what the commands of a DBI panel do to its picture. If the panel would lose the picture, it writes nothing and exits with 1.',
  options: OPTIONS,
  examples: [
    'panelkit preview auo,b089aw01-v2 --send vesa-24 -o shown.png',
    'panelkit preview auo,b154pw04-v2 --swap-links --image screenshot.png -o shown.png',
    'panelkit preview auo,b089aw01-v2 --faults -o faults.png',
  ],
  async run([name = ''], values) {
    const link = linkOptions(values)
    if (values.faults && Object.values(link).some(isGiven))
      throw usageError('--faults draws every likely fault; leave out --send and the options that name one')
    if (name === '-' && values.image === '-') throw usageError('only one of SOURCE and --image can be standard input')
    requireOutputFile(values.output, 'shown.png')
    const source = await loadPanels(name, values)
    const { panel } = onlyReading(source, 'a preview')
    const status = noteReaderFindings(source)
    const picture = values.image === undefined ? toTestPattern(panel) : await readImage(values.image, panel)
    const { frame, lost } = values.faults
      ? { frame: toFaultSheet(panel, picture), lost: undefined }
      : previewFrame(panel, picture, link)
    if (!frame) {
      noteFindings([PICTURE_RULES.finding('picture-lost', `${lost}; no picture was written`)])
      return 1
    }
    if (panel.connector === 'spi') note(values.faults ? [] : glassRemarks(panel, link))
    else if (!panelBitMap(panel))
      note(['the picture is drawn as it was sent, since only LVDS and DPI links of a known bus format are emulated'])
    if (link.singleLink)
      note(['a real panel may show nothing at all, since one link runs at twice the clock that it expects'])
    emit(await toPng(frame), values.output)
    return status
  },
})
