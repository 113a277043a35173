// The parts of the schema that `dsi` and `spi` share.
import * as z from 'zod'
import { DCS_NAMES, DCS_WRITES, dcsName, isByte, MAX_PAYLOAD, payloadWords } from '../dsi/commands.ts'
import { DSI_LIMITS, type DsiPin, type ResetStep } from '../dsi/dsi.ts'
import { didYouMean } from '../suggest.ts'
import { count, text } from './parts.ts'

const milliseconds = (what: string) => count(`${what}, ms`, DSI_LIMITS.delayMs)

export function raise(context: z.RefinementCtx, message: string | undefined): void {
  if (message) context.addIssue({ code: 'custom', message, input: null })
}

// After parsing, 0x11 and 17 are the same number, and a user who typed 11 probably meant 0x11.
function notText(value: unknown): string | undefined {
  if (typeof value !== 'number' && !Array.isArray(value)) return undefined
  const found = Array.isArray(value) ? 'a list' : `the number ${value}`
  return `found ${found}, which may have been meant as decimal or as hex; write hex bytes as text, such as "11" in quotes or B9 FF 83 94`
}

function payloadFault(payload: string, isDcs: boolean): string | undefined {
  const words = payloadWords(payload)
  if (words.length > MAX_PAYLOAD) return `a packet holds at most ${MAX_PAYLOAD} bytes`
  if (isDcs && words.length === 0) return 'a DCS write needs a command'
  const name = isDcs ? dcsName(words[0] ?? '') : undefined
  const stray = words.findIndex((word, index) => !isByte(word) && !(name && index === 0))
  const word = words[stray]?.slice(0, 40)
  if (word !== undefined) {
    return isDcs && stray === 0
      ? `"${word}" is neither a DCS command nor two hex digits${didYouMean(word, DCS_NAMES)}`
      : `"${word}" is not a byte; write two hex digits, such as 0A`
  }
  const counts = name && DCS_WRITES[name].slice(1)
  if (!counts || counts.some((count) => count === words.length - 1)) return undefined
  return `${name} takes ${counts.join(' or ')} parameter(s), not ${words.length - 1}; to send these bytes anyway, write the command's hex code in place of its name`
}

export const payload = (description: string, isDcs = false) =>
  z
    .preprocess(
      (value, context) => {
        raise(context, notText(value))
        return value
      },
      z
        .string()
        .describe(description)
        .superRefine((value, context) => raise(context, payloadFault(value, isDcs))),
    )
    .optional()

const shortName = (example: string) =>
  z
    .string({ error: `expected a name, such as "${example}"` })
    .regex(/^[a-z][a-z\d_-]{0,23}$/, `expected a short lower-case name, such as "${example}"`)
const supplyName = shortName('vddio')

export const switchFields = {
  assert: shortName('reset').describe('Sets reset, enable or one of the pins to its active level').optional(),
  release: shortName('reset').describe('Sets a pin to its inactive level').optional(),
  supplyOn: supplyName.describe('Switches one of the supplies on').optional(),
  supplyOff: supplyName.describe('Switches one of the supplies off').optional(),
}

export const stepDelay = milliseconds('A wait, after any action of this step').optional()

export function sequencesOf<Step extends z.ZodType>(step: Step) {
  const sequence = (description: string) => z.array(step).max(DSI_LIMITS.steps).describe(description).optional()
  return {
    on: sequence('Sent after the reset, before the video starts'),
    postOn: sequence('Sent once the video runs'),
    preOff: sequence('Sent while the video still runs'),
    off: sequence('Sent after the video has stopped'),
  }
}

const resetStep = z.union([
  z.strictObject({ assert: milliseconds('Hold the panel in reset') }),
  z.strictObject({ release: milliseconds('Release it, and wait') }),
]) satisfies z.ZodType<ResetStep>

const supply = z.union([
  z.strictObject({
    name: supplyName,
    onDelay: milliseconds('After switching it on').optional(),
    offDelay: milliseconds('Before switching it off').optional(),
  }),
  supplyName.transform((name) => ({ name })),
])

const pin = z.strictObject({
  name: shortName('bias').refine((name) => name !== 'reset', 'the reset pin needs no entry here; a step may name it'),
  startsAsserted: z.boolean().describe('It is at its active level from the probe on').optional(),
}) satisfies z.ZodType<DsiPin>

export const powerFields = {
  supplies: z
    .array(supply)
    .max(DSI_LIMITS.supplies)
    .refine((list) => new Set(list.map(({ name }) => name)).size === list.length, 'a supply is named twice')
    .describe('Regulators in the order of switching on; the default is one, power')
    .optional(),
  enableGpio: z.boolean().describe('The panel has an enable pin').optional(),
  pins: z
    .array(pin)
    .max(DSI_LIMITS.pins)
    .refine((list) => new Set(list.map(({ name }) => name)).size === list.length, 'a pin is named twice')
    .describe('Further output pins, NAME-gpios in the device tree, which only steps move')
    .optional(),
  reset: z.array(resetStep).max(DSI_LIMITS.resetSteps).describe('The reset line, after delay.prepare').optional(),
}

const texts = (description: string) => z.array(text(description)).max(DSI_LIMITS.unsupported).optional()

export const gapFields = {
  unsupported: texts('What the source needs and a descriptor cannot hold'),
  unreadCommands: texts('Commands of the source that were not read'),
}
