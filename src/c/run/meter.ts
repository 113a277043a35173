// Where a run is, and how much it has used.
import { C_LIMITS } from '../limits.ts'
import { CError, CrashError, isSupplied, type Place } from '../place.ts'
import type { Cause } from './types.ts'
import { Block, type Cell } from './values.ts'

/** The run needs a value that the file does not settle. */
export class UnknownValueError extends CError {
  override readonly cause: Cause

  /** `what` is the subject of "is not known", such as `the wait`. */
  constructor(place: Place, what: string, cause: Cause) {
    super(
      place,
      `${what} is not known, because ${cause.text}${cause.remedy ? `; pass ${cause.remedy}` : ''}`,
      'missing-fact',
    )
    this.cause = cause
  }
}

const FEW_BYTES = 64
const LARGEST_TYPE = 2 ** 32

/** What work that allocates several objects counts as, so that the limit of steps is one of time too. */
export const COSTLY_STEPS = 4

export class Meter {
  /** The last place in the user's own files that was reached. */
  place: Place = { line: 1 }
  /** Told when the code reads or writes a hardware register by its address. */
  onRegisterAccess?: () => void
  /** Told when an initialiser has more items than its array, and one that is dropped is not 0. */
  onDroppedItem?: (place: Place, length: number) => void
  steps = 0
  depth = 0
  #bytes = 0

  /** Starts on an expression or a statement. `leave` must follow, unless the run ends in an error. */
  enter(place: Place): void {
    if (!isSupplied(place)) this.place = place
    this.spendSteps(1)
    if (++this.depth > C_LIMITS.depth) throw this.tooDeep()
  }

  leave(): void {
    this.depth--
  }

  /** Gives the next call the whole of each limit, in a run that goes on for many power cycles. */
  renew(): void {
    this.steps = 0
    this.#bytes = 0
  }

  spendSteps(steps: number): void {
    this.steps += steps
    if (this.steps > C_LIMITS.steps)
      throw this.#tooLarge(`the code runs for more than the limit of ${C_LIMITS.steps} steps; does a loop never end?`)
  }

  spendBytes(bytes: number): void {
    this.#bytes += bytes
    // Written so that NaN is refused as well.
    if (!(bytes >= 0 && this.#bytes <= C_LIMITS.memory))
      throw this.#tooLarge(`the code uses more than the limit of ${C_LIMITS.memory >> 20} MiB of memory`)
  }

  /** A type may be larger than the memory, as long as no object has it. */
  checkedSize(size: number): number {
    if (size <= LARGEST_TYPE) return size
    throw this.#tooLarge('the type is larger than the limit of 4 GiB')
  }

  allocate(name: string, size: number, fill?: Cell): Block {
    const block = new Block(name)
    this.grow(block, size, fill)
    return block
  }

  grow({ cells }: Block, size: number, fill: Cell): void {
    if (size >= 0 && size <= cells.length) return
    this.spendBytes(size - cells.length)
    const from = cells.length
    if (size - from <= FEW_BYTES) while (cells.length < size) cells.push(fill)
    else {
      cells.length = size
      cells.fill(fill, from)
    }
  }

  error(reason: string): CError {
    return new CError(this.place, reason)
  }

  /** `misuse` says what is done with which pointer, as a whole clause. */
  crash(misuse: string): CrashError {
    return new CrashError(this.place, `${misuse}, and the code would crash`)
  }

  tooDeep(): CError {
    return this.#tooLarge(`calls and expressions nest deeper than the limit of ${C_LIMITS.depth}`)
  }

  #tooLarge(reason: string): CError {
    return new CError(this.place, reason, 'too-large')
  }
}
