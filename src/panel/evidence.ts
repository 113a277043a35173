// Where a reader found each value, and what it has to ask.
import type { Connector } from './constants.ts'

/** A rectangle on a PDF page, in points from the top left corner of the page as a viewer shows it. */
export interface PageRegion {
  /** Counted from 1. */
  page: number
  left: number
  top: number
  width: number
  height: number
}

/** Where one value of an imported panel comes from. */
export interface Evidence {
  /** The descriptor's path, such as `limits.clock`. */
  path: string
  status: 'read' | 'inferred' | 'repaired' | 'contradictory' | 'missing'
  /** The value with its unit, or what is the matter with it. */
  text: string
  /** Such as `page 12` or `line 340`. */
  location?: string
  region?: PageRegion
  /** The value was read from a picture, and a cross-check confirmed it. */
  ocr?: boolean
}

/** One field that the answer to a question fills in. */
export interface QuestionField {
  /** The path that `--set` takes, such as `modes.0.hfrontPorch`. */
  path: string
  /** What the datasheet would call it, such as `horizontal front porch`. */
  label: string
  /** What stands for the value in a command that the user completes, such as `PIXELS` or `MS`. */
  placeholder: string
  /** The possible answers, where there are few. Each `value` is as `--set` takes it. */
  choices?: { value: string; label: string }[]
  /** A likely value that the reader could not prove. It is shown to the user, and never used unconfirmed. */
  suggestion?: string
  /** A value that the source does state, but that can only be set together with the other fields. */
  known?: string
  /** While the interface is itself a question: the field needs an answer only if the panel has one of these. */
  onlyFor?: Connector[]
}

/** Something that the reader could not settle, and that a person can. */
export interface Question {
  topic: 'identity' | 'interface' | 'size' | 'timing' | 'clock-edge' | 'polarity' | 'supply' | 'power-sequence'
  /**
   * `not-stated`: it is certain that the source does not give it. `not-found`: it may, but the reader did not find it.
   * `picture`: it is in a drawing or a picture of a table. `ambiguous`: the source can be read in several ways.
   * `needs-ocr`: OCR might read it, and was not available.
   */
  cause: 'not-stated' | 'not-found' | 'picture' | 'ambiguous' | 'needs-ocr'
  /** The question, in one or two sentences. */
  text: string
  /** Such as `page 12` or `line 340`. */
  location?: string
  /** The part of the sheet that answers it, or the first of `regions`. */
  region?: PageRegion
  /** Every part of the sheet that answers it, such as the diagrams of power-on and of power-off. Set with `region`. */
  regions?: PageRegion[]
  /** Where the place is not known: the pages that may hold the answer, the likeliest first. Counted from 1. */
  likelyPages?: number[]
  fields: QuestionField[]
}
