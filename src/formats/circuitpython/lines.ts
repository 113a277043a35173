// Python's logical lines, each a list of tokens in which brackets nest.
import { PanelkitError } from '../../panel/errors.ts'

export interface PythonToken {
  /** For a group, its opening bracket. */
  text: string
  line: number
  /** What stands between a group's brackets. */
  inner?: PythonToken[]
}

export interface LogicalLine {
  indent: number
  tokens: PythonToken[]
}

const MAX_DEPTH = 40
const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}' }
const TOKEN =
  /#.*|\\\n|\n|[^\S\n]+|([bfru]{0,2})("""|'''|"|')|\d[\w.]*|[\p{L}_][\p{L}\w.]*|\*\*|<<|>>|[-+*/|&^%<>=!:]=|[\s\S]/iuy

const fault = (line: number, what: string) => new PanelkitError('invalid-input', `line ${line}: ${what}`)

function endOfString(text: string, from: number, quote: string, line: number): number {
  for (let at = from; at < text.length && (quote.length > 1 || text[at] !== '\n'); at++) {
    if (text[at] === '\\') at++
    else if (text.startsWith(quote, at)) return at + quote.length
  }
  throw fault(line, 'the string here is never closed; is the file cut short?')
}

/** Without comments and spaces. `column` counts from the start of the line. */
function* wordsOfPython(text: string): Generator<{ word: string; line: number; column: number }> {
  let [line, lineStart] = [1, 0]
  for (let at = 0; at < text.length; ) {
    TOKEN.lastIndex = at
    const [start = ' ', , quote] = TOKEN.exec(text) ?? []
    const word = quote ? text.slice(at, endOfString(text, at + start.length, quote, line)) : start
    if (word === '\n' || !/^[\s#\\]/.test(word)) yield { word, line, column: at - lineStart }
    line += word.split('\n').length - 1
    at += word.length
    if (word === '\n') lineStart = at
  }
}

/** `open` holds the groups that are not closed yet. */
function addWord(text: string, line: number, tokens: PythonToken[], open: PythonToken[]): void {
  if (/^[)\]}]$/.test(text)) {
    if (CLOSING[open.pop()?.text ?? ''] !== text) throw fault(line, `this "${text}" closes nothing`)
    return
  }
  const token: PythonToken = { text, line, ...(/^[([{]$/.test(text) && { inner: [] }) }
  const siblings = open.at(-1)?.inner ?? tokens
  siblings.push(token)
  if (token.inner && open.push(token) > MAX_DEPTH) throw fault(line, 'the brackets nest too deeply')
}

export function logicalLines(text: string): LogicalLine[] {
  const lines: LogicalLine[] = []
  const open: PythonToken[] = []
  let tokens: PythonToken[] = []
  for (const { word, line, column } of wordsOfPython(text)) {
    if (word !== '\n' && tokens.length === 0) lines.push({ indent: column, tokens })
    if (word !== '\n') addWord(word, line, tokens, open)
    else if (open.length === 0) tokens = []
  }
  const [unclosed] = open
  if (unclosed) throw fault(unclosed.line, `the "${unclosed.text}" here is never closed; is the file cut short?`)
  return lines
}

/** The parts between separators, without the empty ones. */
export function partsBetween(tokens: readonly PythonToken[], separator: string): PythonToken[][] {
  const parts: PythonToken[][] = [[]]
  for (const token of tokens) {
    if (token.text === separator) parts.push([])
    else parts.at(-1)?.push(token)
  }
  return parts.filter((part) => part.length > 0)
}
