// The figures that init code gives its test board or its host: in macros, calls, assignments and labelled text.
import type { Macro } from '../../c/preprocess/macros.ts'
import { spacedName } from './names.ts'
import type { Program, Statement } from './program.ts'
import { isName } from './statements.ts'
import { type Token, textOf } from './tokens.ts'
import { Scope } from './values.ts'

const SYNC = '(?:s|sa|sw|spw|pw|sync(?:len|width|active|pulse|pulsewidth)?)'
const axis = (letter: string, active: string) => ({
  active: new RegExp(`^(?:${letter}(?:ac|act|active|activepixel|activeline|res|display)|${active})$`),
  front: new RegExp(`^${letter}(?:fpd?|frontporch)$`),
  sync: new RegExp(`^${letter}${SYNC}$`),
  back: new RegExp(`^${letter}(?:bpd?|backporch)$`),
  total: new RegExp(`^${letter}(?:t|total)$`),
})
const [H, V] = [axis('h(?:orizontal)?', 'width|xres|rsox'), axis('v(?:ertical)?', 'height|yres|rsoy')]

/** The words that a name must end in, without their spaces. */
const PHRASES = {
  hactive: H.active,
  hfrontPorch: H.front,
  hsyncLen: H.sync,
  hbackPorch: H.back,
  htotal: H.total,
  vactive: V.active,
  vfrontPorch: V.front,
  vsyncLen: V.sync,
  vbackPorch: V.back,
  vtotal: V.total,
  clock: /^(?:[pd]clk|(?:dot|pixel)(?:clk|clock))(?:freq)?(?:[km]?hz)?$/,
  rate: /^(?:fps|framerate|refreshrate)$/,
  laneCount: /^(?:lanes?(?:num|number|count)|num(?:of)?(?:data)?lanes?)$/,
  lanes: /^(?:dsi|data)?lanes?$/,
}
export type Figure = keyof typeof PHRASES

const FILLER = /^(?:set|load|lc[dm]|panel|mipi|dsi|params?|frame(?! ?rate))$/
/** A limit is no setting, and other links have lanes too. */
const OTHER = /^(?:min|max|csi|cam|camera|lvds|e?dp|hdmi)$/
const COUNTS = ['ONE', 'TWO', 'THREE', 'FOUR']

export interface Setting {
  figure: Figure
  /** The words in front of the figure's own, such as a chip's name. */
  owner: string
  name: string
  /** 0 for a macro of the user's. */
  line: number
  /** Absent where it is no plain number, or depends on a condition. */
  value?: number
}

/** The figure that a name ends in. */
export function figureInName(name: string): Pick<Setting, 'figure' | 'owner'> | undefined {
  const text = spacedName(name.slice(0, 80).replace(/([A-Z])([A-Z][a-z])/g, '$1_$2')).replace('frame rate', 'framerate')
  const words = text.split(' ').filter((word) => !FILLER.test(word))
  if (words.some((word) => OTHER.test(word))) return undefined
  for (const at of words.keys()) {
    const phrase = words.slice(at).join('')
    const figure = (Object.keys(PHRASES) as Figure[]).find((key) => PHRASES[key].test(phrase))
    if (figure) return { figure, owner: words.slice(0, at).join(' ') }
  }
  return undefined
}

function setting(name: string, tokens: readonly Token[], line: number, condition?: number): Setting[] {
  const named = figureInName(name)
  if (!named) return []
  const spelt = COUNTS.indexOf(/^\w*_([A-Z]+)_LANES?$/.exec(textOf(tokens))?.[1] ?? '') + 1
  if (spelt && named.figure.startsWith('lane'))
    return [{ ...named, figure: 'laneCount', name, line, value: condition ? undefined : spelt }]
  const value = new Scope(new Map()).value(tokens)
  return [{ ...named, name, line, value: value.kind === 'number' && !condition ? value.value : undefined }]
}

/** `HBP:140  HFP = 120  PCLK:30MHz` */
function labelled({ tokens, condition }: Statement): Setting[] {
  return tokens.flatMap((token, at) => {
    const number = /^[:=]$/.test(tokens[at + 1]?.text ?? '') ? tokens[at + 2] : undefined
    if (!number || !isName(token) || !/^\d/.test(number.text)) return []
    const isWhole = !/^[-+*/~x]$/.test(tokens[at + 3]?.text ?? '')
    const value = isWhole ? [{ ...number, text: number.text.replace(/[km]?hz$/i, '') }] : []
    return setting(token.text, value, token.line, condition)
  })
}

function stated(statement: Statement, isC: boolean): Setting[] {
  const { line, condition, tokens } = statement
  const isText = !isC || tokens.filter(({ text }) => text === '=').length > 1
  if (statement.kind === 'other' || (isText && statement.kind !== 'array')) return labelled(statement)
  if (statement.kind === 'assignment' && !statement.index)
    return setting(statement.name, statement.value, line, condition)
  if (statement.kind !== 'call' || !statement.values[0]) return []
  // A test board takes the lanes and their speed in one call.
  const found = setting(statement.name, statement.values[0], line, condition)
  return found.filter(({ figure }) => statement.values.length === 1 || figure === 'lanes')
}

/** A file that subtracts the sync from a back porch counts the two together. */
function porchesWithSync(tokens: readonly Token[]): Setting[] {
  return tokens.flatMap(({ text }, at) => {
    const [porch, sync] = [tokens[at - 1], tokens[at + 1]]
    if (text !== '-' || !porch || !figureInName(sync?.text ?? '')?.figure.endsWith('syncLen')) return []
    return setting(porch.text, [], porch.line).filter(({ figure }) => figure.endsWith('backPorch'))
  })
}

export function findSettings(
  program: Program,
  isC: boolean,
  tokens: readonly Token[],
  macros: readonly Macro[],
): Setting[] {
  const statements = [program.top, ...program.functions.map(({ body }) => body)].flat()
  return [
    ...macros.flatMap(({ name, parameters, body, condition }) =>
      parameters || !body[0] ? [] : setting(name, body, body[0].line, condition),
    ),
    ...statements.flatMap((statement) => stated(statement, isC)),
    ...porchesWithSync(tokens),
  ]
}
