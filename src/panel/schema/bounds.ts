// What a descriptor can hold. The schema enforces these, and readers keep to them without loading it.

export const U16_MAX = 0xffff
export const U32_MAX = 0xffff_ffff
/** Modes, or timings, of one panel. */
export const MAX_MODES = 256
/** An hour. */
export const MAX_INTERVAL_MS = 3_600_000
/** kHz. The kernel's is an `int`. */
export const MAX_CLOCK = 0x7fff_ffff
export const COMPATIBLE = /^[a-zA-Z0-9][a-zA-Z0-9,+._/-]*$/
export const LONGEST_COMPATIBLE = 128

export const isCompatible = (text: string): boolean => text.length <= LONGEST_COMPATIBLE && COMPATIBLE.test(text)
