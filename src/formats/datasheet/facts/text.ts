// What the readers of single facts share.
import type { At } from '../candidates.ts'
import type { Row } from '../rows/rows.ts'

/** Only the place of a row or a pair. */
export const sheetPlaceOf = ({ location, region, ocr }: NonNullable<At>): NonNullable<At> => ({
  location,
  ...(region && { region }),
  ...(ocr && { ocr }),
})

const CJK = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]`
const CJK_GAP = new RegExp(`(?<=${CJK}) (?=${CJK})`, 'gu')

/** Chinese and Japanese labels are often spread out to fill their cell. */
export const closedUp = (text: string): string => text.replace(CJK_GAP, '')

export const rowsWith = (rows: Row[], pattern: RegExp): Row[] => rows.filter(({ text }) => pattern.test(text))

export const distinct = <Item>(items: Item[]): Item[] => [...new Set(items)]

export const OF_TOUCH = /touch|(?<![a-z])C?T[PS](?![a-z])/i

const INTERFACE =
  /^(?:\d+[.)]? )?(?:接口\S* )?(?:(?:electrical|signal|input|display|lcd|lcm|tft|module|data|video|panel) )?(?:interface|i\/f)\b/i

/** The rows that state the interface, with the line below one that holds only the label. */
export const interfaceRows = (rows: Row[]): Row[] =>
  rowsWith(rows, INTERFACE).map((row) =>
    /\w/.test(row.text.replace(INTERFACE, '')) ? row : (rows[row.index + 1] ?? row),
  )
