import type { Place } from './place.ts'

/** An `#include` that was not followed. */
export interface MissingInclude {
  name: string
  /** It is in angle brackets. */
  isSystem: boolean
  place: Place
  /** How many tokens come before it. */
  index: number
  /** The line of an `#if` around it whose outcome is not known. */
  condition?: number
}
