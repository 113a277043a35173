// How `inferred` tells an assistant's answers from panelkit's own inferences.
import type { Panel } from './panel.ts'

/** The reason of such an answer starts with this. Saved descriptors hold it, so it cannot change. */
export const ASSISTANT_MARK = "an assistant's unconfirmed answer"

export const isAssistantMark = (reason: string | undefined): boolean => reason?.startsWith(ASSISTANT_MARK) ?? false

export const assistantPaths = ({ inferred = {} }: Panel): string[] =>
  Object.keys(inferred).filter((path) => isAssistantMark(inferred[path]))
