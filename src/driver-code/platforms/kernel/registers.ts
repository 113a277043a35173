// Writes to the processor's own registers. Boards move pins in this way, so none may pass unreported.
import { each, type Library, names, type PlatformFunction } from '../../platform-table.ts'

export const WORD_WRITERS = 'writel writel_relaxed __raw_writel iowrite32'

export const writeRegister: PlatformFunction = ({ board }) =>
  board.record({ kind: 'other', text: "writes to one of the processor's registers" })

export const registers: Library = {
  functions: each(`${WORD_WRITERS} writeb writew`, writeRegister),
  harmless: names('mb wmb iounmap'),
}
