// A PDF whose fonts have no Unicode map shows words on the page, but its text is a jumble of signs.

import { isLegibleText } from '../document/legibility.ts'
import type { Ledger } from '../ledger.ts'
import type { Row } from '../rows/rows.ts'

export const isLegible = (rows: Row[]): boolean => !rows[0]?.region || isLegibleText(rows)

export function warnOfIllegibleText(ledger: Ledger): void {
  const cause =
    "almost none of the PDF's text can be read, because its fonts have no Unicode map or its pages are pictures"
  const advice = 'to have all of it read, run "ocrmypdf --force-ocr IN.pdf OUT.pdf" and import the result'
  ledger.report('datasheet-illegible', `${cause}; ${advice}`)
}
