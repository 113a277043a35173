// A parallel bus's clock edge, and the polarities of DE and the syncs.
import type { BusFlag, ModeFlag } from '../../../panel/constants.ts'
import type { QuestionField } from '../../../panel/evidence.ts'
import type { Mode } from '../../../panel/panel.ts'
import { asked, type Extraction, missed, noted } from '../candidates.ts'
import type { Document } from '../document/document.ts'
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

async function edgeQuestion(document: Document, statements: Statement<BusFlag>[]): Promise<Extraction> {
  const [stated] = statements
  const where = stated ? { cause: 'ambiguous' as const } : await timingDiagramFor('clock-edge', document)
  const byDefault = distinct(statements.filter(({ row }) => /default/i.test(row.text)).map(({ flag }) => flag))
  const text = `On which edge of the pixel clock does the panel sample its data?${stated ? ' The sheet names both edges, or lets a pin or a register choose.' : ''}`
  const fields = [suggesting(CLOCK_EDGE, byDefault.length === 1 ? byDefault[0] : undefined)]
  return [
    ...missed('busFlags', 'the text does not settle the clock edge', stated?.row),
    ...asked({ topic: 'clock-edge', ...where, text, fields }, stated?.row),
  ]
}

async function polarityQuestion(document: Document, unknown: Signal<string>[]): Promise<Extraction> {
  // A signal with no pin needs no polarity. If the pin table was not read, any of them may have one.
  const hasPin = ({ pattern }: Signal<string>) => document.pins.some(({ name }) => pattern.test(name))
  const open = [DE, ...SYNCS].some(hasPin) ? unknown.filter(hasPin) : unknown
  if (open.length === 0) return []
  const where = await timingDiagramFor('polarity', document)
  const names = new Intl.ListFormat('en-GB').format(open.map(({ name }) => name))
  const text = `${open.length === 1 ? 'Is' : 'Are'} ${names} active high or active low?`
  return asked({ topic: 'polarity', ...where, text, fields: open.map(({ field, usual }) => suggesting(field, usual)) })
}

/** The flags as the value of each path, with the evidence for each flag under the first. */
function flagFacts(paths: string[], statements: (Statement<string> | undefined)[]): Extraction {
  const stated = statements.flatMap((statement) => statement ?? [])
  const flags = stated.map(({ flag }) => flag)
  return [
    ...(flags.length > 0 ? paths.map((path): Extraction[number] => ({ value: [path, flags] })) : []),
    ...stated.flatMap(({ flag, row }) => noted('read', paths[0] ?? 'modes.0.flags', flag, row)),
  ]
}

export async function parallelSignalFacts(document: Document, modes: Mode[] = []): Promise<Extraction> {
  const edges = edgeStatements(document.rows)
  const [edge, de] = [edges, polarityStatements(document.rows, DE)].map(settled)
  // The modes of an EDID have their polarities.
  const syncs = (modes.some(({ flags }) => flags) ? [] : SYNCS).map((signal) => ({
    signal,
    stated: settled(polarityStatements(document.rows, signal)),
  }))
  const unknown = [...(de ? [] : [DE]), ...syncs.flatMap(({ signal, stated }) => (stated ? [] : [signal]))]
  return [
    ...flagFacts(['busFlags'], [de, edge]),
    ...flagFacts(
      modes.map((_, index) => `modes.${index}.flags`),
      syncs.map(({ stated }) => stated),
    ),
    ...syncs.flatMap(({ signal, stated }) =>
      stated && !modes[0] ? [{ modeField: { ...signal.field, known: stated.flag } }] : [],
    ),
    ...(edge ? [] : await edgeQuestion(document, edges)),
    ...(await polarityQuestion(document, unknown)),
  ]
}
