// The findings that decide whether an output may be written.
import type { Finding } from '../panel/finding.ts'
import type { Reading } from '../panel/panel.ts'
import { type CheckOptions, checkPanel } from './check-panel.ts'
import type { Topic } from './rule.ts'

const FIELD_TOPICS: Record<string, Topic> = {
  size: 'size',
  delay: 'power',
  connector: 'bus',
  bpc: 'bus',
  busFormat: 'bus',
  busFlags: 'bus',
  dsi: 'bus',
  spi: 'bus',
}

/** The facts that a device tree prints. A node that only names its driver prints no mode. */
export const deviceTreeTopics = (generic = false): Topic[] =>
  generic ? ['modes', 'limits', 'size', 'bus', 'power'] : ['power']

/**
 * The reader's and the checker's findings for an output that prints `options.topics`, or every fact if there are none.
 * A reader's error about a fact that is not printed becomes a warning.
 */
export function findingsBeforeWriting({ panel, findings }: Reading, options: CheckOptions = {}): Finding[] {
  const { topics } = options
  const weighed = findings.map((finding): Finding => {
    const topic = FIELD_TOPICS[finding.path?.split('.')[0] ?? '']
    const isPrinted = !topics || !topic || topics.includes(topic)
    return isPrinted || finding.severity !== 'error' ? finding : { ...finding, severity: 'warning' }
  })
  return [...weighed, ...checkPanel(panel, options)]
}
