// What an assistant has answered, as the review page gets it.
import type { PageRegion } from '../panel/evidence.ts'

export interface ShownAnswer {
  /** Its key among the edits. */
  key: string
  /** Such as `Clock edge`. */
  label: string
  /** The value in words. It is absent if the assistant found that the sheet does not state it. */
  text?: string
  /** The value that panelkit had read, if the answer replaces or removes one. */
  replaced?: string
  /** The key of `inferred` that covers the value. */
  mark: string
  reason: string
  /** Such as `page 12` or `line 340`. */
  location: string
  region?: PageRegion
}

export interface Assistance {
  answers: ShownAnswer[]
  /** The `--set` values that apply the answers and mark them. The page's source has them applied already. */
  settings: string[]
}

/** Only such an answer has a mark, and can be confirmed. */
export const changesPanel = ({ text, replaced }: ShownAnswer): boolean => (text ?? replaced) !== undefined

/** The answers that one click confirms: the flags of one list, or the values that have one place and one reason. */
export function answerGroups(answers: readonly ShownAnswer[]): ShownAnswer[][] {
  const groups = new Map<string, ShownAnswer[]>()
  for (const answer of answers) {
    const { mark, location, region, reason } = answer
    const isFlag = changesPanel(answer) && /flags$/i.test(mark)
    const key = isFlag ? mark : JSON.stringify([changesPanel(answer), location, region, reason])
    groups.set(key, [...(groups.get(key) ?? []), answer])
  }
  return [...groups.values()]
}
