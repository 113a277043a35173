// A parallel bus's clock edge, and the polarities of DE and the syncs.
import type { BusFlag, ModeFlag } from '../../../panel/constants.ts'
import type { QuestionField } from '../../../panel/evidence.ts'
import type { Document } from '../document/document.ts'
import type { Pin } from '../document/pins.ts'
import type { Ledger } from '../ledger.ts'
import type { Row } from '../rows/rows.ts'
import { timingDiagramFor } from '../whereabouts.ts'
import { CLOCK_EDGE, DE_POLARITY, HSYNC_POLARITY, suggesting, VSYNC_POLARITY } from './fields.ts'
import { distinct, rowsWith } from './text.ts'

interface Statement<Flag> {
  flag: Flag
  row: Row
  /** It holds only for one setting of a pin or a register. */
  conditional: boolean
}

const CONDITION =
  /POL\b|\b(?:CLK|CK|EDGE)_?(?:SEL|INV)|\b[DEHV]S?PL?\b ?=|select|\binver[st]|\bdefault|\bif\b|\bwhen\b.*=|\b[01HL]"? ?:|= ?"?(?:[01HL]|high|low)\b/i

/** The one flag that the statements agree on, if none of them is conditional. */
function settled<Flag>(statements: Statement<Flag>[]): Statement<Flag> | undefined {
  const isClear = statements.every(({ flag, conditional }) => flag === statements[0]?.flag && !conditional)
  return isClear ? statements[0] : undefined
}

const PIXEL_CLOCK = /\b(?:[DPN]|DOT|PIX)?_?CL?K(?:IN)?\b|\bclock\b/i
const SAMPLING = /latch|sampl|fetch|captur|strobe|trigger|\bread\b|\btaken?\b|\bclocked\b/i
const EDGE = /\b(ris(?:e|ing)|positive|fall(?:ing)?|negative)[ -](?:or \w+ |clock )?edge/gi
const SERIAL_BUS =
  /\bSC[LK]K?\b|SPI\b|serial|\bSD[AIO]\b|I2C|\bWRX?\b|\bRDX?\b|\bCSX?\b|\bSTV|\bCKV|\bgate\b|touch|LVDS/i

/** The row's sentence about an edge, which may begin on the line above and end on the line below. */
function sentenceAround(rows: Row[], row: Row): string {
  const startsItem = (text = '') => /^\d|^note/i.test(text)
  const [above = '', below = ''] = [rows[row.index - 1]?.text, rows[row.index + 1]?.text]
  const before = startsItem(row.text) || !/^[a-z]/.test(row.text) ? '' : above
  const after = startsItem(below) || /\.$/.test(row.text) ? '' : below
  return `${before} ${row.text} ${after}`
}

function edgeStatements(rows: Row[]): Statement<BusFlag>[] {
  return rowsWith(rows, /\b(?:ris|fall|positive|negative)/i).flatMap((row) => {
    const sentence = sentenceAround(rows, row)
    const isAboutData = SAMPLING.test(sentence) && PIXEL_CLOCK.test(sentence)
    if (!isAboutData || SERIAL_BUS.test(sentence) || /edge of (?:the )?(?:\w+ )?(?:[HV]S|DE\b|RES)/i.test(sentence))
      return []
    const conditional =
      CONDITION.test(sentence) || /(?:rising|falling) ?(?:edge )?(?:or|\/) ?(?:ris|fall)/i.test(sentence)
    return Array.from(sentence.matchAll(EDGE), ([, edge = '']) => ({
      flag: /^(?:ris|pos)/i.test(edge) ? ('PIXDATA_SAMPLE_POSEDGE' as const) : ('PIXDATA_SAMPLE_NEGEDGE' as const),
      row,
      conditional,
    }))
  })
}

interface Signal<Flag> {
  name: string
  pattern: RegExp
  low: Flag
  high: Flag
  /** What nearly every panel has. */
  usual: Flag
  field: QuestionField
}

const DE: Signal<BusFlag> = {
  name: 'DE',
  pattern: /\b(?:DEN?|ENAB|ENB|DTMG)\b|[Dd]ata (?:[Ii]nput )?[Ee]nable/,
  low: 'DE_LOW',
  high: 'DE_HIGH',
  usual: 'DE_HIGH',
  field: DE_POLARITY,
}
const SYNCS = (['H', 'V'] as const).map(
  (axis): Signal<ModeFlag> => ({
    name: `${axis}SYNC`,
    pattern: new RegExp(String.raw`\b${axis}(?:[ _-]?SYNC|SD?)\b`, 'i'),
    low: `N${axis}SYNC`,
    high: `P${axis}SYNC`,
    usual: `N${axis}SYNC`,
    field: axis === 'H' ? HSYNC_POLARITY : VSYNC_POLARITY,
  }),
)

const level = (sign: string, word: string) =>
  new RegExp(
    `${sign} (?:polarity|pulse|logic)|\\(${sign}\\)|polarity (?:is |: ?)${sign}|active[ :-]+"?${word}\\b|\\b${word}"?[ -]active|(?:enabled|valid) when \\w+ is "?${word}\\b`,
    'i',
  )
const LEVELS = { low: level('negative', 'L(?:ow)?'), high: level('positive', 'H(?:igh)?') }

function polarityStatements<Flag>(rows: Row[], signal: Signal<Flag>): Statement<Flag>[] {
  // A pin's row may mention other signals, but its polarity is that of the pin.
  const isAbout = ({ text }: Row) => signal.pattern.test(/^\d+ (\S+)/.exec(text)?.[1] ?? text)
  const stated = rows.filter(isAbout).filter(({ text }) => !/\bedge\b/i.test(text))
  return stated.flatMap((row) => {
    const levels = (['low', 'high'] as const).filter((name) => LEVELS[name].test(row.text))
    const conditional = CONDITION.test(row.text.replace(/active ?:/i, ''))
    return levels.map((name) => ({ flag: signal[name], row, conditional }))
  })
}

async function askForEdge(document: Document, statements: Statement<BusFlag>[], ledger: Ledger): Promise<void> {
  const [stated] = statements
  const where = stated ? { cause: 'ambiguous' as const } : await timingDiagramFor('clock-edge', document)
  const byDefault = distinct(statements.filter(({ row }) => /default/i.test(row.text)).map(({ flag }) => flag))
  const text = `On which edge of the pixel clock does the panel sample its data?${stated ? ' The sheet names both edges, or lets a pin or a register choose.' : ''}`
  const fields = [suggesting(CLOCK_EDGE, byDefault.length === 1 ? byDefault[0] : undefined)]
  ledger.note('missing', 'busFlags', 'the text does not settle the clock edge', stated?.row)
  ledger.ask({ topic: 'clock-edge', ...where, text, fields }, stated?.row)
}

/** A flag of the mode. Where the mode is still a question, the flag joins that question as a known value. */
function addModeFlag({ flag, row }: Statement<ModeFlag>, { field }: Signal<ModeFlag>, ledger: Ledger): void {
  ledger.note('read', 'modes.0.flags', flag, row)
  for (const mode of ledger.panel.modes ?? []) mode.flags = [...(mode.flags ?? []), flag]
  if (!ledger.panel.modes) modeQuestion(ledger)?.fields.push({ ...field, known: flag })
}

const modeQuestion = ({ questions }: Ledger) =>
  questions.find(({ fields }) => fields.some(({ path }) => path === 'modes.0.clock'))

/** Reads the sync polarities, and gives the syncs whose polarity stays open. */
function readSyncs(rows: Row[], ledger: Ledger): Signal<ModeFlag>[] {
  const [mode] = ledger.panel.modes ?? []
  if (!mode && !modeQuestion(ledger)) return []
  const unknown = SYNCS.filter(({ low, high }) => !mode?.flags?.some((flag) => flag === low || flag === high))
  return unknown.filter((signal) => {
    const statement = settled(polarityStatements(rows, signal))
    if (statement) addModeFlag(statement, signal, ledger)
    return !statement
  })
}

export async function readParallelSignals(rows: Row[], pins: Pin[], sheet: Document, ledger: Ledger): Promise<void> {
  const edges = edgeStatements(rows)
  const [edge, de] = [edges, polarityStatements(rows, DE)].map(settled)
  for (const statement of [de, edge]) {
    if (!statement) continue
    ledger.read('busFlags', [...(ledger.panel.busFlags ?? []), statement.flag], statement.row, statement.flag)
  }
  if (!edge) await askForEdge(sheet, edges, ledger)

  // A signal with no pin needs no polarity. If the pin table was not read, any of them may have one.
  const signals = [DE, ...SYNCS]
  const wired = signals.filter(({ pattern }) => pins.some(({ name }) => pattern.test(name)))
  const open = [...(de ? [] : [DE]), ...readSyncs(rows, ledger)].filter(
    (signal) => wired.length === 0 || wired.includes(signal),
  )
  if (open.length === 0) return
  const where = await timingDiagramFor('polarity', sheet)
  const names = new Intl.ListFormat('en-GB').format(open.map(({ name }) => name))
  const text = `${open.length === 1 ? 'Is' : 'Are'} ${names} active high or active low?`
  ledger.ask({ topic: 'polarity', ...where, text, fields: open.map(({ field, usual }) => suggesting(field, usual)) })
}
