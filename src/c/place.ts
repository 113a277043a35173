// Places in C source, and the errors that name them.
import { type ErrorCode, PanelkitError } from '../panel/errors.ts'

/** A file other than the one that the user gave. */
export interface IncludedFile {
  /** Relative to the folder of the user's file. */
  path: string
  /** The line of the user's file through which it was included. It is 0 for text that panelkit supplies. */
  includedAt: number
}

export interface Place {
  line: number
  file?: IncludedFile
}

/** Whether the place is in text that panelkit supplies, such as a platform's declarations. */
export const isSupplied = ({ file }: Place): boolean => file?.includedAt === 0

/** Such as `line 12` or `line 3 of panel.h`. */
export const placeLabel = ({ line, file }: Place): string => `line ${line}${file ? ` of ${file.path}` : ''}`

/** C that cannot be read or run. */
export class CError extends PanelkitError {
  readonly place: Place
  /** The message without the place. */
  readonly reason: string

  constructor(place: Place, reason: string, code: ErrorCode = 'invalid-input') {
    super(code, `${placeLabel(place)}: ${reason}`)
    this.place = { line: place.line, file: place.file }
    this.reason = reason
  }
}

/** Whether the work may go on without the code that gave this error. Reaching a limit ends all of it. */
export const isRecoverable = (error: unknown): error is CError => error instanceof CError && error.code !== 'too-large'

/** C that cannot be parsed. */
export class CSyntaxError extends CError {}

/** The code uses a pointer that is NULL or invalid. */
export class CrashError extends CError {}
