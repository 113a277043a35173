// `struct fb_videomode` in the C of U-Boot or of an old kernel, alone or as a member of a board's own struct.
import { constantValue } from '../../c/constant.ts'
import { type Macro, parseMacro } from '../../c/preprocess/macros.ts'
import { OpenIfs } from '../../c/preprocess/open-ifs.ts'
import { preprocess } from '../../c/preprocess/preprocessor.ts'
import { type MacroOptions, userMacros } from '../../c/preprocess/user-macros.ts'
import { type Token, tokensOf } from '../../c/tokens.ts'
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { type HarmlessKeys, KeyAccount } from '../../panel/keys.ts'
import type { Reading, Source } from '../../panel/panel.ts'
import { atLine } from '../../panel/rules.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { asText } from '../../support/text.ts'
import { Cursor, findDefinitions, type List, quoted, type Value } from '../kernel/c-definitions.ts'
import { stringOf } from '../kernel/driver-source.ts'
import { addedLines } from '../kernel/read.ts'
import { PastedLine } from '../modeline/paste.ts'
import { FBDEV_RULES } from './rules.ts'
import { VIDEOMODE_FIGURES, type Videomode, videomodeReading } from './videomode.ts'

const MOST_MODES = 256
/** Of one mode's initialiser. */
const MOST_TOKENS = 2000
const MEMBERS = ['name', ...VIDEOMODE_FIGURES, 'flag']

export const HARMLESS_MEMBERS: readonly HarmlessKeys[] = [
  { reason: 'It names the mode, or says which list it came from.', keys: ['name', 'flag'] },
]

/** What linux/fb.h defines. */
const FB_MACROS = new Map(
  `KHZ2PICOS(khz) (1000000000UL / (khz)); FB_SYNC_HOR_HIGH_ACT 1; FB_SYNC_VERT_HIGH_ACT 2; FB_SYNC_COMP_HIGH_ACT 8;
  FB_VMODE_NONINTERLACED 0; FB_VMODE_INTERLACED 1; FB_VMODE_DOUBLE 2`
    .split(';')
    .map((text) => parseMacro(tokensOf(text.trim())) as Macro)
    .map((macro) => [macro.name, macro]),
)

/** Each initialiser with a `.pixclock`, and those of the struct's own variables that name no members. */
function modeLists(tokens: readonly Token[]): (List | number)[] {
  const starts = new Set<number>()
  const open: number[] = []
  for (const [at, { text }] of tokens.entries()) {
    if (text === '{') open.push(at)
    if (text === '}') open.pop()
    const isMember = /^[{,]\.pixclock=$/.test(
      text === 'pixclock' ? spelt(tokens.slice(Math.max(at - 2, 0), at + 2)) : '',
    )
    if (isMember) starts.add(open.at(-1) ?? at)
  }
  const own = findDefinitions(tokens, ['fb_videomode'])
    .flatMap(({ value, length }) =>
      length && value && 'items' in value ? value.items.map((item) => item.value) : [value],
    )
    .filter((value): value is List => value !== undefined && 'items' in value && value.items.length > 1)
    .filter(({ items }) => items.every(({ designators }) => designators[0] !== 'pixclock'))
  if (starts.size + own.length > MOST_MODES)
    throw new PanelkitError('too-large', `it has more than ${MOST_MODES} modes; keep only that of your panel`)
  // A list that cannot be parsed is given by its line.
  const named = [...starts].map((at) => {
    const cursor = new Cursor(tokens.slice(at, at + MOST_TOKENS))
    const { line } = cursor
    const value = cursor.initialiser()
    return value && 'items' in value ? value : line
  })
  return [...named, ...own]
}

const spelt = (tokens: readonly Token[]) => tokens.map(({ text }) => text).join('')

function membersOf({ items }: List): Map<string, Value> {
  const members = new Map<string, Value>()
  let name: string | undefined
  for (const [index, { designators, value }] of items.entries()) {
    if ('tokens' in value && value.tokens.some(({ text }) => text === '='))
      throw new PanelkitError('invalid-input', `line ${value.line}: ${quoted(value)} runs into a member; add the comma`)
    const [designator] = designators
    name =
      typeof designator === 'string' ? designator : MEMBERS[index === 0 ? 0 : MEMBERS.indexOf(name ?? '') + 1 || -1]
    members.set(name ?? `item ${index + 1}`, value)
  }
  return members
}

/** A vendor's own flags, such as FB_SYNC_CLK_LAT_FALL, count as 0 and are added to `unread`. */
function figureOf(name: string, value: Value | undefined, unread: Set<string>): number {
  if (!value) return 0
  const flag = (macro: string) => {
    if (name !== 'sync' && name !== 'vmode') return undefined
    unread.add(macro)
    return 0n
  }
  const number = 'tokens' in value ? constantValue(value.tokens, flag) : undefined
  if (number !== undefined && number >= 0 && number <= U32_MAX) return Number(number)
  const message = `line ${value.line}: ${name} is ${quoted(value)}, not a whole number; write its value, or pass --define NAME=VALUE`
  throw new PanelkitError('invalid-input', message)
}

function readingOfList(list: List, openIfs: OpenIfs): Reading {
  const members = membersOf(list)
  const unread = new Set<string>()
  const figures = VIDEOMODE_FIGURES.map((name) => [name, figureOf(name, members.get(name), unread)])
  const reading = videomodeReading(new PastedLine('', list.line), Object.fromEntries(figures) as Videomode)
  const warn = FBDEV_RULES.collector(reading.findings, () => atLine(list.line))
  const account = new KeyAccount(HARMLESS_MEMBERS)
  for (const name of VIDEOMODE_FIGURES) account.use(name)
  const unused = account.unused(members.keys())
  if (unused.length > 0) warn('fb-unread', `these members are not read: ${account.listed(unused, members.keys())}`)
  if (unread.size > 0) {
    const flags = new KeyAccount([]).listed([...unread])
    warn('fb-unread', `${flags} is not read; if it sets a polarity or a clock edge, give that with --set busFlags=FLAG`)
  }
  const tokens = [...members.values()].flatMap((value) => ('tokens' in value ? value.tokens : []))
  const condition = tokens.find((token) => token.condition !== undefined)?.condition
  if (condition !== undefined) {
    const doubt = `the mode depends on ${openIfs.text(condition)}, and any other branch was not read`
    warn('fb-unread', `${doubt}${openIfs.advice(condition) ?? ''}`)
  }
  const name = members.get('name')
  return { ...reading, aliases: [(name && 'tokens' in name && stringOf(name.tokens)) || `line-${list.line}`] }
}

/** Reads each `struct fb_videomode` of a C file, a fragment or a patch as one panel. */
export function readFbVideomodes(input: string | Uint8Array, options: MacroOptions = {}): Source {
  refuseIfTooLarge('kernel source', input.length)
  const { tokens, openConditions } = preprocess(`${addedLines(asText(input))}\n/**/`, {
    macros: FB_MACROS,
    fixedMacros: userMacros(options),
    isFragment: true,
  })
  const openIfs = new OpenIfs(openConditions)
  const readings: Reading[] = []
  const faults: string[] = []
  for (const list of modeLists(tokens)) {
    try {
      if (typeof list === 'number')
        faults.push(`line ${list}: the mode is cut short or malformed; paste it with its braces`)
      else readings.push(readingOfList(list, openIfs))
    } catch (error) {
      if (!(error instanceof PanelkitError)) throw error
      faults.push(error.message)
    }
  }
  if (readings.length === 0)
    throw new PanelkitError(
      'invalid-input',
      faults[0] ?? 'there is no whole initialiser of a struct fb_videomode in it',
    )
  return { readings, findings: faults.map((fault): Finding => FBDEV_RULES.finding('fb-unread', fault)) }
}
