// The tables of operations with which the Arduino_GFX library starts a panel.
import { PanelkitError, setFlags } from '../../panel/errors.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { conditional, type Event } from '../init-code/events.ts'
import { type LibraryPanel, MOST_LIBRARY_PANELS } from '../init-code/library-panels.ts'
import { codeOfEvents, type InitCodeOptions } from '../init-code/read.ts'
import { INIT_RULES } from '../init-code/rules.ts'
import { closingIndex, splitAtCommas, type Token, tokenise } from '../init-code/tokens.ts'
import { Scope } from '../init-code/values.ts'
import { isOperation, operationEvents } from './operations.ts'

/** The `#if` around a whole table only says which boards compile it. */
function outsideOf(condition: number | undefined, token: Token): Token {
  const expansion = token.expansion?.map((part) => outsideOf(condition, part))
  return { ...token, expansion, condition: token.condition === condition ? undefined : token.condition }
}

/** `open` is the table's brace. */
function tableEvents(tokens: readonly Token[], open: number, close: number): Event[] {
  const body = tokens.slice(open + 1, close).map((token) => outsideOf(tokens[open]?.condition, token))
  const doubtful = body.find(({ condition }) => condition)
  if (doubtful?.condition) return [{ ...conditional(doubtful.condition), line: doubtful.line }]
  const scope = new Scope(new Map())
  return operationEvents(splitAtCommas(body).map((cell) => ({ value: scope.value(cell), line: cell[0]?.line ?? 0 })))
}

function* namedTables(tokens: readonly Token[]): Generator<[name: string, events: Event[]]> {
  let name = ''
  for (let at = 0; at < tokens.length; at++) {
    const [text, next = ''] = [tokens[at]?.text, tokens[at + 1]?.text]
    if (next === '[') name = text ?? ''
    if (text !== '{' || tokens[at - 1]?.text !== '=' || !isOperation(next)) continue
    const close = closingIndex(tokens, at)
    yield [name, tableEvents(tokens, at, close)]
    at = close
  }
}

/** One panel for each table. A table says nothing of the wires, but the library's class for RGB panels does. */
export function readArduinoGfx(text: string, options: InitCodeOptions = {}): LibraryPanel[] {
  refuseIfTooLarge('init code', text.length)
  const { tokens, openIfs } = tokenise(text, options)
  const tables = [...namedTables(tokens)]
  if (tables.length === 0)
    throw new PanelkitError('unknown-format', 'found no whole table; expected NAME[] = { BEGIN_WRITE, … }')
  if (tables.length > MOST_LIBRARY_PANELS)
    throw new PanelkitError('too-large', `it has more than ${MOST_LIBRARY_PANELS} tables; keep only yours`)
  const isRgb = tokens.some(({ text }) => /^Arduino_(?:RGB_Display|ESP32RGBPanel)$/.test(text))
  const message = `Arduino_GFX also sends such a table over QSPI or a parallel bus, which a descriptor cannot hold, and after it sets the address mode (36) and the inversion; if the pixels go over plain SPI, pass ${setFlags('connector=spi')} and check the picture with "panelkit preview --faults"`
  const doubts = isRgb ? [] : [INIT_RULES.finding('init-library', message, { path: 'connector' })]
  return tables.map(([name, events]) => {
    const code = codeOfEvents(events, options.origin, openIfs)
    return {
      name,
      reading: { panel: {}, findings: [] },
      code: { ...code, bus: 'spi', ...(isRgb && { connector: 'dpi' }), findings: [...code.findings, ...doubts] },
    }
  })
}
