import { numberSpeller } from '../quantity.ts'
import { plainCharacters } from './characters.ts'
import { splitLines } from './html.ts'
import { addLine, type Line, type Place, wordsOfCells, wordsOfText } from './line.ts'
import { withoutMarkup } from './markup.ts'
import { unstacked } from './stacks.ts'

const LONGEST_LINE = 4000
const TABLE_RULE = /^[\s|:+=-]*$/

function addText(lines: Line[], text: string, place: Place): void {
  const trimmed = text.trim()
  // A lone dash is a cell of a table that was written out one cell a line.
  if (TABLE_RULE.test(text) && !/^-{1,2}$/.test(trimmed)) return
  if (/^#{1,6} /.test(trimmed)) addLine(lines, wordsOfText(trimmed).slice(1), 'flow', { ...place, titled: true })
  else if (trimmed.startsWith('|')) addLine(lines, wordsOfCells(trimmed.slice(1).split('|')), 'grid', place)
  else if (text.includes('\t')) addLine(lines, wordsOfCells(text.split('\t')), 'grid', place)
  else addLine(lines, wordsOfText(text), trimmed.includes('  ') ? 'spaced' : 'flow', place)
}

/** Plain text, tab-separated cells, Markdown or HTML as lines. */
export async function linesOfText(document: string): Promise<Line[]> {
  const lines: Line[] = []
  const spell = numberSpeller(document.normalize('NFKC'))
  let page = 1
  for (const { text: whole, number } of await splitLines(document)) {
    if (whole.includes('\f')) page++
    for (const row of unstacked(whole.slice(0, LONGEST_LINE))) {
      const text = spell(plainCharacters(withoutMarkup(row))).replaceAll('\f', '')
      addText(lines, text, { location: `line ${number}`, page })
    }
  }
  return lines
}
