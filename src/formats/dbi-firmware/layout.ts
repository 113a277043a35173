// After the magic and the version, each entry is a command, the number of its parameters, and those.

export const VERSION = 1
export const MOST_PARAMETERS = 0xff
/** ms, in one entry. */
export const LONGEST_WAIT = 0xff

/** A NOP with one parameter is not sent. It is a wait of that many ms. */
export const isWaitEntry = (bytes: readonly number[]): boolean => bytes.length === 2 && bytes[0] === 0
