// `gen NAME`: the command of an output format.
import type { Format, Writing } from '../gen/format.ts'
import { usageError } from '../panel/errors.ts'
import type { Reading, Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import { hexText } from '../support/bytes.ts'
import { oneLine } from '../support/text.ts'
import { GEN_OPTIONS, loadChecked, report } from './checked.ts'
import type { Command, Values } from './command.ts'
import { chosenTarget, TARGET_OPTIONS } from './kernel-target.ts'
import { emit, isTerminal, note } from './output.ts'
import { onlyReading } from './sources.ts'

const HEX_OPTION = { hex: { help: 'write hex even to a file or a pipe' } }
const FIRMWARE_OPTION = {
  firmware: { value: 'FILE', help: 'for a DBI panel, also write what "gen firmware" writes to FILE' },
}
type SharedValues = Values<typeof GEN_OPTIONS & typeof TARGET_OPTIONS & typeof HEX_OPTION & typeof FIRMWARE_OPTION>

export type AfterWriting = (readings: Reading[], values: Values<typeof TARGET_OPTIONS>) => Promise<void>

const hexLines = (bytes: Uint8Array) => hexText(bytes).replace(/.{1,32}/g, (row) => `${row.match(/../g)?.join(' ')}\n`)

async function emitFirmware(source: Source, { firmware, output }: SharedValues, writing: Writing): Promise<void> {
  if (firmware === '-' || firmware === output) throw usageError('--firmware needs a file of its own')
  const { format } = await import('../gen/firmware.ts')
  if ('write' in format) emit(format.write(onlyReading(source, format.what), {}, writing), firmware)
}

/** `after` gets the panels that were written. */
export const commandOf = (format: Format, after?: AfterWriting): Command => ({
  usage: format.usage ?? 'SOURCE [-o FILE]',
  operands: [1, 1],
  questionTopics: format.questionTopics,
  description: format.description,
  options: {
    ...format.options,
    ...(format.forKernel && TARGET_OPTIONS),
    ...GEN_OPTIONS,
    ...(format.binary && HEX_OPTION),
    ...(format.withFirmware && FIRMWARE_OPTION),
  },
  examples: format.examples,
  async run([name = ''], values) {
    const shared: SharedValues = values
    const writing: Writing = {
      target: chosenTarget(shared),
      force: shared.force ?? false,
      isEdited: shared.set !== undefined,
      report: (finding, reading) => report(reading ? { panel: readingName(reading), ...finding } : finding),
      note: (text) => note([oneLine(text)]),
    }
    const source = await loadChecked(name, shared, format.checks?.(values), format.needlessChecks)
    const result =
      'writeAll' in format
        ? format.writeAll(source.readings, values, writing)
        : format.write(onlyReading(source, format.what), values, writing)
    if (shared.firmware !== undefined) await emitFirmware(source, shared, writing)
    const wantsHex = shared.hex || ((shared.output ?? '-') === '-' && isTerminal())
    emit(typeof result !== 'string' && wantsHex ? hexLines(result) : result, shared.output)
    await after?.(source.readings, shared)
    return 0
  },
})
