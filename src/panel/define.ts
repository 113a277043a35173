import type * as z from 'zod'
import { withDerivedDelays } from './delays.ts'
import type { DsiInput } from './dsi/dsi.ts'
import { PanelkitError } from './errors.ts'
import type { PorchMode } from './mode.ts'
import type { Mode, Panel, Timing, TimingEntry } from './panel.ts'
import { describeIssues } from './schema/messages.ts'
import { panelSchema } from './schema/schema.ts'
import type { SpiInput } from './spi/spi.ts'
import type { DbiWindow } from './spi/window.ts'

/** A timing whose figures may also be `[min, typ, max]`, or one number for all three. */
export type TimingInput = Pick<Timing, 'flags'> & {
  [Field in Exclude<keyof Timing, 'flags'>]: TimingEntry | [number, number, number] | number
}

/** A descriptor as people write it. */
export interface PanelInput extends Omit<Panel, 'modes' | 'timings' | 'dsi' | 'spi'> {
  modes?: (Mode | PorchMode | DbiWindow)[]
  timings?: TimingInput[]
  dsi?: DsiInput
  spi?: SpiInput
}

const MOST_PROBLEMS = 10

/** Validates `input`. Each line of the error starts with `origin`, such as a file's name. */
export function validate<Output>(schema: z.ZodType<Output>, input: unknown, origin: string): Output {
  const result = schema.safeParse(input, { reportInput: true })
  if (result.success) return result.data
  const problems = describeIssues(schema, result.error.issues).map((problem) => `${origin}: ${problem}`)
  const more = problems.length > MOST_PROBLEMS ? [`${origin}: and more`] : []
  throw new PanelkitError('invalid-descriptor', [...problems.slice(0, MOST_PROBLEMS), ...more].join('\n'))
}

/**
 * Validates a descriptor's shape, turns porches into kernel modes, and derives the delays that it leaves out.
 * Whether the figures make sense is for `checkPanel` to say.
 */
export function definePanel(input: PanelInput): Panel {
  return withDerivedDelays(validate(panelSchema, input, 'definePanel'))
}
