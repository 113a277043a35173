// Tells a driver of any platform from a maker's fragment, by its structure alone.
import type { Finding } from '../../panel/finding.ts'
import { INIT_RULES } from './rules.ts'
import { isName } from './statements.ts'
import type { Token, Tokens } from './tokens.ts'

/** The names in `NAME(…) {`, at any depth, because C++ has its functions inside classes. */
function definedFunctions(tokens: readonly Token[]): Set<string> {
  const names = new Set<string>()
  const callees: (Token | undefined)[] = []
  for (const [at, { text }] of tokens.entries()) {
    if (text === '(') callees.push(tokens[at - 1])
    const callee = text === ')' ? callees.pop() : undefined
    if (callee && isName(callee) && tokens[at + 1]?.text === '{' && !/^(?:if|for|while|switch)$/.test(callee.text))
      names.add(callee.text)
  }
  return names
}

/**
 * A driver hands a function of its own to its platform. Failing that, it has headers, and either several functions for
 * the platform to call or one that hands over a table, as in `.init_cmds = table`.
 */
function isDriver({ tokens, hasIncludes }: Tokens): boolean {
  const textAt = (at: number) => tokens[at]?.text ?? ''
  const functions = definedFunctions(tokens)
  const arrays = new Set(tokens.filter((_, at) => textAt(at + 1) === '[').map(({ text }) => text))
  const standsAlone = (at: number) => /^[=&,({]$/.test(textAt(at - 1)) && /^[,;)}]$/.test(textAt(at + 1))
  if (tokens.some(({ text }, at) => functions.has(text) && standsAlone(at))) return true
  const handsOverTable = tokens.some(
    ({ text }, at) => arrays.has(text) && textAt(at - 1) === '=' && standsAlone(at) && textAt(at - 3) === '.',
  )
  return hasIncludes && functions.size > (handsOverTable ? 0 : 1)
}

const usesEspIdf = ({ tokens }: Tokens) => tokens.some(({ text }) => text === 'esp_lcd_panel_io_tx_param')
const OF_ESP_IDF =
  '. ESP-IDF code is run only through a constructor named esp_lcd_new_panel_…, which takes an esp_lcd_panel_dev_config_t'

/** The platform decides which of a driver's functions run, in what order, and what its own calls send. None of that is in the text. */
export function driverDoubts(file: Tokens, origin?: string): Finding[] {
  const message = `${origin ? `${origin}: ` : ''}this is a driver or a part of one, and it was not run; its commands were inferred from the text, which can mistake a packet's type or the order, and can miss a wait, a pin, a supply or what the platform itself sends; compare the result with the code${usesEspIdf(file) ? OF_ESP_IDF : ''}`
  return isDriver(file) ? [INIT_RULES.finding('init-not-run', message)] : []
}
