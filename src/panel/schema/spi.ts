import * as z from 'zod'
import { FIELDS } from '../fields.ts'
import { DBI_FORMAT_NAMES, DSI_ONLY_STEP_KEYS, SPI_BUSES, type Spi, type SpiStep } from '../spi/spi.ts'
import { gapFields, payload, powerFields, raise, sequencesOf, stepDelay, switchFields } from './control.ts'
import { type Complete, constant, count } from './parts.ts'
import { about, plainFields } from './plain-fields.ts'

const ACTIONS = ['dcs', 'assert', 'release', 'supplyOn', 'supplyOff'] as const

function spiStepFault(step: SpiStep): string | undefined {
  const [kind, other] = ACTIONS.filter((key) => step[key] !== undefined)
  if (other) return `${kind} and ${other} are two steps; start each with "-"`
  return kind || step.delay !== undefined ? undefined : `a step needs ${ACTIONS.join(', ')} or delay`
}

/** Refuses the keys that only DSI has, each with its reason, where the schema would only call them unknown. */
const refusing = <Schema extends z.ZodType>(reasons: Record<string, string>, schema: Schema) =>
  z.preprocess((value, context) => {
    for (const [key, reason] of Object.entries(reasons)) {
      if (Object(value)[key] !== undefined) raise(context, `"${key}" is only for DSI: ${reason}`)
    }
    return value
  }, schema)

const step = refusing(
  DSI_ONLY_STEP_KEYS,
  z
    .strictObject({
      dcs: payload("A command's DCS name or its code, then its parameters in hex", true),
      ...switchFields,
      delay: stepDelay,
    } satisfies Complete<SpiStep>)
    .superRefine((value, context) => raise(context, spiStepFault(value))),
)

export const spiSchema = refusing(
  { dsc: DSI_ONLY_STEP_KEYS.compression, lanes: 'SPI has no lanes', flags: 'SPI has no mode flags' },
  z
    .strictObject({
      bus: constant(SPI_BUSES, '').describe(about(FIELDS['spi.bus'])).optional(),
      mode: count(about(FIELDS['spi.mode']), 3).optional(),
      maxFrequency: count(about(FIELDS['spi.maxFrequency'])).min(1).optional(),
      writeOnly: z.boolean().describe(about(FIELDS['spi.writeOnly'])).optional(),
      format: constant(DBI_FORMAT_NAMES, '').describe(about(FIELDS['spi.format'])).optional(),
      ...powerFields,
      ...sequencesOf(step),
      ...plainFields('spi'),
      ...gapFields,
    } satisfies Complete<Spi>)
    .describe('The SPI bus that carries the commands, and what a driver sends over it'),
) satisfies z.ZodType<Spi>
