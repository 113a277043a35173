// One panel under review: its edits, and everything that follows from them.
import { computed, signal } from '@preact/signals'
import { findingsBeforeWriting } from '../../check/before-writing.ts'
import type { PageRegion, Question } from '../../panel/evidence.ts'
import type { IntervalName, Reading } from '../../panel/panel.ts'
import { isWithin } from '../../panel/paths.ts'
import { readingName } from '../../panel/reading-name.ts'
import { applyEdits, confirmedValue } from '../apply-edits.ts'
import type { ReviewContent } from '../content.ts'
import { changed, type Edits, editsOfSettings, type History, newHistory, redone, undone, withStep } from '../edits.ts'
import type { Row } from '../fields.ts'
import type { Subject } from '../outputs.ts'
import { parseHistory, storageKey } from '../saved-history.ts'
import { chosenVia, withFittingChain } from '../via.ts'
import { loadText, saveText } from './storage.ts'

/** A part of the sheet. A text has only a location, such as `line 340`. */
export interface Place {
  location?: string
  region?: PageRegion
  /** Highlighted too, though the sheet scrolls to `region`. */
  regions?: PageRegion[]
}

export type Tab = 'panel' | 'checks' | 'picture' | 'output'

export class Session {
  readonly content: ReviewContent
  readonly original: Reading
  readonly #storageKey: string
  /** The field that is being typed in. Its keystrokes make one step of the history. */
  #typingIn: string | undefined

  readonly history = signal(newHistory(editsOfSettings()))
  /** False once the browser has refused to store the edits. */
  readonly isStored = signal(true)
  readonly tab = signal<Tab>('panel')
  readonly output = signal('kernel')
  /** What the sheet highlights. */
  readonly place = signal<Place | undefined>(undefined)
  /** The row of the form whose evidence is shown. */
  readonly selectedRow = signal<Row | undefined>(undefined)
  /** A path that the user has asked to edit, from a message that names it. */
  readonly wantedPath = signal<string | undefined>(undefined)

  readonly edits = computed(() => this.history.value.present)
  readonly edited = computed(() => applyEdits(this.original, this.edits.value))
  readonly panel = computed(() => this.edited.value.reading.panel)
  /** The keys of the typed values that are not applied. */
  readonly heldBack = computed(() =>
    Object.keys(this.edits.value.values).filter((key) => this.edited.value.problems.has(key)),
  )
  /** The options of the outputs, as far as they apply to the panel. */
  readonly chosen = computed(() => withFittingChain(this.edits.value.options, this.panel.value))
  readonly findings = computed(() => [
    ...this.content.source.findings,
    ...findingsBeforeWriting(this.edited.value.reading, { node: this.original.node, ...chosenVia(this.chosen.value) }),
  ])
  readonly subject = computed((): Subject => {
    const { name, commands, timingFrom, source, assistance } = this.content
    const edited = { ...this.edited.value, settings: [...(assistance?.settings ?? []), ...this.edited.value.settings] }
    if (source.readings.length === 1) return { name, commands, timingFrom, sourceFindings: source.findings, ...edited }
    // As with --panel, a fault elsewhere in the source does not stop this panel.
    return { name, commands, pick: readingName(this.original), sourceFindings: [], ...edited }
  })

  constructor(content: ReviewContent, original: Reading) {
    this.content = content
    this.original = original
    this.#storageKey = storageKey(original, content.settings)
    this.history.value = parseHistory(loadText(this.#storageKey) ?? '') ?? newHistory(editsOfSettings(content.settings))
    if (original.panel.dsi?.on || (original.panel.connector === 'dpi' && original.panel.spi))
      this.output.value = 'driver'
    this.show(content.assistance?.answers[0] ?? original.questions?.find(({ region, location }) => region ?? location))
  }

  isOpen({ topic, text }: Question): boolean {
    return (this.edited.value.reading.questions ?? []).some((open) => open.topic === topic && open.text === text)
  }

  /** Scrolls the sheet to a place. Something that has no place clears the highlight. */
  show(place?: Place): void {
    this.place.value = place && { location: place.location, region: place.region, regions: place.regions }
  }

  /** Changes one part of the edits. `typingIn` names the field, if the change is a keystroke. */
  change<Part extends keyof Edits>(
    part: Part,
    entries: Record<string, Edits[Part][string] | undefined>,
    typingIn?: string,
  ): void {
    const continues = typingIn !== undefined && typingIn === this.#typingIn
    this.#keep(withStep(this.history.value, changed(this.edits.value, part, entries), continues))
    this.#typingIn = typingIn
  }

  /** The row's figures replace any that were typed for the same interval. */
  chooseMeaning(row: string, meaning: IntervalName | ''): void {
    const edits = changed(this.edits.value, 'meanings', { [row]: meaning })
    const values = Object.entries(edits.values).filter(([key]) => !isWithin(key, `powerSequence.${meaning}`))
    this.#keep(withStep(this.history.value, { ...edits, values: Object.fromEntries(values) }))
  }

  endTyping(): void {
    this.#typingIn = undefined
  }

  confirm(paths: readonly string[]): void {
    this.change('confirmed', Object.fromEntries(paths.map((path) => [path, confirmedValue(this.panel.value, path)])))
  }

  undo(): void {
    this.#keep(undone(this.history.value))
  }

  redo(): void {
    this.#keep(redone(this.history.value))
  }

  /** Takes in what another tab has saved for the same panel, so that neither overwrites the other. */
  adopt({ key, newValue }: StorageEvent): void {
    const history = key === this.#storageKey && parseHistory(newValue ?? '')
    if (history) this.history.value = history
  }

  #keep(history: History): void {
    this.endTyping()
    this.history.value = history
    this.isStored.value = saveText(this.#storageKey, JSON.stringify(history))
  }
}
