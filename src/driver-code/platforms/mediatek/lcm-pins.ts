// The pins that an LCM driver's file does not fully identify.
import { int } from '../../../c/run/values.ts'
import { CODE_RULES, inCode } from '../../rules.ts'
import { perFile, perRun, type Run } from '../../run.ts'
import { numberForPin } from '../kernel/pins.ts'

/** The names that stand alone as the first argument of a function for pins, with a level after them. */
export const pinArguments = perFile(({ tokens }) => {
  const names = new Set<string>()
  for (const [at, { text }] of tokens.entries()) {
    if (text !== '(' || !/gpio/i.test(tokens[at - 1]?.text ?? '')) continue
    let [first, after] = [at + 1, at + 2]
    while (tokens[first]?.text === '(') [first, after] = [first + 1, after + 2]
    if (tokens[after]?.text === ',') names.add(tokens[first]?.text ?? '')
  }
  return names
})

const variablesOf = perRun((): string[] => [])

/** A tablet's kernel often fills such variables from another file. Left at 0, all would be one pin, so each gets its own. */
export function nameUnsetPins(run: Run): void {
  for (const name of pinArguments(run)) {
    const variable = run.machine.global(name)
    if (variable?.type.kind !== 'integer' || variable.type.size < 2) continue
    const [value, { address }] = [variable.load(), variable]
    if (value.kind !== 'integer' || value.value !== 0n || (address.kind === 'pointer' && address.block?.isConstant))
      continue
    variable.store(int(numberForPin(run, name.toLowerCase())))
    variablesOf(run).push(name)
  }
}

export function reportUnsetPins(run: Run): void {
  const used = variablesOf(run).filter((name) => run.board.pinLevels.has(name.toLowerCase()))
  const message = `the code that was run puts no pin's number in ${used.slice(0, 12).join(', ')}, so each was taken to be a pin of that name; check that the board has it`
  if (used.length > 0) run.findings.push(CODE_RULES.finding('code-assumed-value', message))
}

export function reportLoneBiasPin({ file, board, findings }: Run): void {
  const call = file.tokens.find(({ text }) => text === 'set_gpio_lcd_enp_bias')
  if (!call || !board.pinLevels.has('enp') || board.pinLevels.has('enn')) return
  const message =
    'set_gpio_lcd_enp_bias() was taken to switch only the pin enp; on newer chips, such as the MT6853, it also switches enn, 2 ms later'
  findings.push(CODE_RULES.finding('code-assumed-value', message, inCode(call)))
}
