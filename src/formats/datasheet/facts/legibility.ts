// A PDF whose fonts have no Unicode map shows words on the page, but its text is a jumble of signs.

import { isLegibleText } from '../document/legibility.ts'
import type { Row } from '../rows/rows.ts'

export const isLegible = (rows: Row[]): boolean => !rows[0]?.region || isLegibleText(rows)
