// What a platform has described of a panel, without what is not settled and what a descriptor cannot hold.
import type { Finding } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import { isCompatible, MAX_CLOCK, MAX_MODES, U16_MAX } from '../../panel/schema/bounds.ts'
import { present } from '../../support/present.ts'
import type { Exploration } from '../explore.ts'
import { CODE_RULES } from '../rules.ts'

function isInRange(value: unknown, name: string): boolean {
  if (typeof value === 'number') return value >= 0 && value <= (name === 'clock' ? MAX_CLOCK : U16_MAX)
  if (typeof value !== 'object' || value === null) return true
  return Object.entries(value).every(([inner, part]) => isInRange(part, inner))
}

function fault(path: string, value: unknown): string | undefined {
  if (path === 'compatible') return isCompatible(String(value)) ? undefined : 'is not a valid compatible'
  if (path === 'modes' && Array.isArray(value) && value.length > MAX_MODES) return `has more than ${MAX_MODES} modes`
  return ['modes', 'size', 'bpc', 'dsi.lanes', 'dsi.dsc'].includes(path) && !isInRange(value, path)
    ? 'has a figure that is negative or too large'
    : undefined
}

/** `findings` receives what was left out for its value. */
export function settledFacts(
  { trial, dependences }: Exploration,
  compatible: string | undefined,
  findings: Finding[],
): Panel {
  const open = new Set(dependences.flatMap(({ test, fields }) => (test.assumes ? [] : fields)))
  function isKept(path: string, value: unknown): boolean {
    const text = fault(path, value)
    if (text) findings.push(CODE_RULES.finding('code-unknown-field', `the driver's ${path} ${text}`, { path }))
    return !text && !open.has(path)
  }
  const kept = <Shape extends object>(shape: Shape, prefix: string) =>
    Object.fromEntries(Object.entries(present(shape)).filter(([name, value]) => isKept(prefix + name, value))) as Shape
  const panel: Panel = kept({ compatible, ...trial.description }, '')
  return present({ ...panel, dsi: panel.dsi && kept(panel.dsi, 'dsi.'), spi: panel.spi && kept(panel.spi, 'spi.') })
}
