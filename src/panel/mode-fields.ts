// How a mode is asked for: as the fields of a question, and as the settings that an error names.
import type { QuestionField } from './evidence.ts'
import type { Porches } from './mode.ts'

const FIGURES: [name: keyof Porches, label: string, placeholder: string][] = [
  ['clock', 'pixel clock in kHz', 'KHZ'],
  ['hactive', 'active pixels', 'PIXELS'],
  ['hfrontPorch', 'horizontal front porch', 'PIXELS'],
  ['hsyncLen', 'horizontal sync width', 'PIXELS'],
  ['hbackPorch', 'horizontal back porch, without the sync', 'PIXELS'],
  ['vactive', 'active lines', 'LINES'],
  ['vfrontPorch', 'vertical front porch', 'LINES'],
  ['vsyncLen', 'vertical sync width', 'LINES'],
  ['vbackPorch', 'vertical back porch, without the sync', 'LINES'],
]

/** Every figure of a mode. `known` are those that the sheet settles, and `suggested` those that it does not prove. */
export function modeFields(known: Partial<Porches> = {}, suggested: Partial<Porches> = {}): QuestionField[] {
  return FIGURES.map(([name, label, placeholder]) => ({
    path: `modes.0.${name}`,
    label,
    placeholder,
    ...(known[name] !== undefined && { known: String(known[name]) }),
    ...(known[name] === undefined && suggested[name] !== undefined && { suggestion: String(suggested[name]) }),
  }))
}

/** The one spelling in which every message asks for a mode. */
export const MODE_SETTINGS: string[] = modeFields().map(({ path, placeholder }) => `${path}=${placeholder}`)
