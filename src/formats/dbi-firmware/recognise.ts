import { latin1Text } from '../../support/bytes.ts'

/** The first 15 bytes. The version follows. */
export const DBI_MAGIC = 'MIPI DBI\0\0\0\0\0\0\0'

export const looksLikeDbiFirmware = (bytes: Uint8Array): boolean =>
  latin1Text(bytes.subarray(0, DBI_MAGIC.length)) === DBI_MAGIC

/** A line's words, without its comment. */
export const wordsOfLine = (line: string): string[] => line.split('#', 1)[0]?.match(/\S+/g) ?? []

/** The mipi-dbi-cmd tool reads numbers as Python does. */
export const NUMBER = /^(?:0x[\da-f]+|0b[01]+|0o[0-7]+|0+|[1-9]\d*)$/i

/**
 * The input of the mipi-dbi-cmd tool. A maker's file with the same keywords may mean `command 11` as hex, where the
 * tool reads it as decimal, so each command's code must have its 0x.
 */
export function looksLikeDbiText(text: string): boolean {
  if (!/^[ \t]{0,80}command[ \t]{1,80}0x/m.test(text)) return false
  return text.split('\n').every((line) => {
    const [keyword, ...values] = wordsOfLine(line)
    const isKnown = keyword === 'delay' || (keyword === 'command' && /^0x/i.test(values[0] ?? ''))
    return keyword === undefined || (isKnown && values.every((value) => NUMBER.test(value)))
  })
}
