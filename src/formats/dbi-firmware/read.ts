// panel-mipi-dbi's commands file, and the text that the mipi-dbi-cmd tool makes it from.
import { hexPair } from '../../panel/dsi/commands.ts'
import { DsiDecoder } from '../../panel/dsi/decoder.ts'
import { DSI_LIMITS } from '../../panel/dsi/dsi.ts'
import { writeStep } from '../../panel/dsi/write-step.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Source } from '../../panel/panel.ts'
import type { SpiStep } from '../../panel/spi/spi.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { asText } from '../../support/text.ts'
import { isWaitEntry, MOST_PARAMETERS, VERSION } from './layout.ts'
import { DBI_MAGIC, looksLikeDbiFirmware, NUMBER, wordsOfLine } from './recognise.ts'
import { DBI_RULES } from './rules.ts'

/** A command with its parameters, or a wait in ms. */
type Entry = number[] | number

const broken = (message: string) => new PanelkitError('invalid-input', message)
const asEntry = (bytes: number[]): Entry => (isWaitEntry(bytes) ? (bytes[1] ?? 0) : bytes)

function* binaryEntries(file: Uint8Array): Generator<Entry> {
  const version = file[DBI_MAGIC.length]
  if (version !== undefined && version !== VERSION)
    throw broken(`the firmware has version ${version}, and panel-mipi-dbi takes only ${VERSION}`)
  for (let offset = DBI_MAGIC.length + 1; offset < file.length; ) {
    const [code = 0, count = 0] = file.subarray(offset, offset + 2)
    const end = offset + 2 + count
    if (end > file.length)
      throw broken(`the firmware ends inside the command ${hexPair(code)} at byte ${offset}; copy the file again`)
    yield asEntry([code, ...file.subarray(offset + 2, end)])
    offset = end
  }
}

function lineEntry(keyword: string, words: string[], line: number): Entry {
  const fault = (what: string) => broken(`line ${line}: ${what}`)
  const isWait = keyword === 'delay'
  if (isWait ? words.length !== 1 : keyword !== 'command' || words.length === 0)
    throw fault('expected "command" with a code and its parameters, or "delay" with one time in ms')
  if (words.length - 1 > MOST_PARAMETERS) throw fault(`a command has at most ${MOST_PARAMETERS} parameters`)
  // The tool refuses a wait that one entry cannot hold, but its meaning is plain.
  const most = isWait ? DSI_LIMITS.delayMs : 0xff
  const wrong = words.find((word) => !NUMBER.test(word) || Number(word) > most)
  if (wrong) throw fault(`"${wrong.slice(0, 20)}" is not a whole number up to ${most}`)
  return isWait ? Number(words[0]) : asEntry(words.map(Number))
}

function* textEntries(text: string): Generator<Entry> {
  for (const [index, line] of text.split('\n').entries()) {
    const [keyword, ...words] = wordsOfLine(line)
    if (keyword !== undefined) yield lineEntry(keyword, words, index + 1)
  }
}

/** The steps of a binary file or of its text form. */
export function readDbiSteps(input: string | Uint8Array): SpiStep[] {
  refuseIfTooLarge('init code', input.length)
  const isBinary = typeof input !== 'string' && looksLikeDbiFirmware(input)
  const decoder = new DsiDecoder()
  const steps: SpiStep[] = []
  for (const entry of isBinary ? binaryEntries(input) : textEntries(asText(input))) {
    const last = steps.at(-1)
    if (typeof entry !== 'number') steps.push(writeStep(decoder, 'dcs', entry))
    else if (last?.delay && last.delay + entry <= DSI_LIMITS.delayMs) last.delay += entry
    else if (entry > 0) steps.push({ delay: entry })
    if (steps.length > DSI_LIMITS.steps)
      throw new PanelkitError('too-large', `the file has more than ${DSI_LIMITS.steps} commands and waits`)
  }
  if (!steps.some(({ dcs }) => dcs)) throw broken('the file has no commands')
  return steps
}

/** Reads the file that panel-mipi-dbi loads, or the text form of the mipi-dbi-cmd tool, as a DBI panel that has only commands. */
export function readDbiFirmware(input: string | Uint8Array): Source {
  const message =
    "the file has only commands, so the picture's size and the kind of SPI are missing; give the panel's node or config.txt as SOURCE, and this file with --commands"
  const findings = [DBI_RULES.finding('dbi-only-commands', message, { path: 'modes' })]
  return { readings: [{ panel: { connector: 'spi', spi: { on: readDbiSteps(input) } }, findings }], findings: [] }
}
