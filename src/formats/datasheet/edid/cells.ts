// One row of an EDID appendix: its address, and what its hex, binary and decimal cells say.
import { asBits, asHexDigits } from '../ocr-repairs.ts'

/** The columns that hold a table's values. */
export type Columns = 'binary' | 'hex and decimal' | 'hex last' | 'hex first' | 'hex second'

export interface ByteRow {
  address?: number
  /** The cells as printed. */
  cells: string[]
  /** For each cell, the values that it may stand for: one if it is whole, none if it is past reading. */
  readings: number[][]
}

export function hexOf(word = ''): number | undefined {
  const digits = /^(?:0x)?([\da-f]{1,2})h?$/i.exec(word)?.[1]
  return digits === undefined ? undefined : Number.parseInt(digits, 16)
}

export const decimalOf = (word = ''): number | undefined =>
  /^\d{1,3}$/.test(word) && Number(word) < 256 ? Number(word) : undefined

const twoHexDigits = (word = '') => (word.length >= 2 ? hexOf(asHexDigits(word)) : undefined)
const some = (value: number | undefined) => (value === undefined ? [] : [value])

/** Eight bits, give or take one, in the characters that OCR makes of 0 and 1. */
const isBinary = (word: string) => /^[01]{7,9}$/.test(asBits(word)) && /[01].*[01]/.test(word)

function binaryReadings(word: string): number[] {
  const bits = asBits(word)
  if (bits.length === 8) return [Number.parseInt(bits, 2)]
  const spellings = [...bits, ''].flatMap((_, at) => {
    const [head, tail] = [bits.slice(0, at), bits.slice(at)]
    return [head + tail.slice(1), `${head}0${tail}`, `${head}1${tail}`]
  })
  return [...new Set(spellings.filter(({ length }) => length === 8).map((eight) => Number.parseInt(eight, 2)))]
}

/** Joins a binary cell that is printed in two halves. */
function withWholeBinary(words: string[]): string[] {
  const at = words.findLastIndex((word, index) => /^[01]{3,5} [01]{3,5}$/.test(`${word} ${words[index + 1]}`))
  return at < 0 || words.some(isBinary) ? words : words.toSpliced(at, 2, `${words[at]}${words[at + 1]}`)
}

/** Fixes a hex cell that is printed digit by digit, and cells whose leading zeros a spreadsheet has dropped. */
function withWholeHex(words: string[]): string[] {
  const whole = words.findIndex((word) => /^[01]{8}$/.test(word))
  const at = whole < 0 ? words.length - 1 : whole
  const bits = words[at] ?? ''
  if (!/^[01]{1,8}$/.test(bits)) return words
  const value = Number.parseInt(bits, 2)
  const count = [1, 2].find((cells) => at > cells && hexOf(words.slice(at - cells, at).join('')) === value)
  if (!count || (whole < 0 && words.slice(0, at).some(isBinary))) return words
  return words.toSpliced(
    at - count,
    count + 1,
    value.toString(16).padStart(2, '0').toUpperCase(),
    bits.padStart(8, '0'),
  )
}

type Values = Omit<ByteRow, 'address'> & { start: number }

function aroundBinary(words: string[]): Values | undefined {
  const at = words.findIndex(isBinary)
  if (at < 0) return undefined
  const [second, hex = '', binary = '', after] = [-2, -1, 0, 1].map((offset) => words[at + offset])
  const bits = binaryReadings(binary)
  const agrees = (value: number | undefined) => value !== undefined && bits.includes(value)
  // Hex, binary, decimal is usual; the other orders show by agreeing with the bits.
  if (!agrees(twoHexDigits(hex))) {
    if (agrees(decimalOf(hex)) && agrees(twoHexDigits(second)))
      return {
        start: at - 2,
        cells: [second ?? '', hex, binary],
        readings: [some(twoHexDigits(second)), some(decimalOf(hex)), bits],
      }
    if (agrees(twoHexDigits(after)) && !agrees(decimalOf(after)))
      return { start: at, cells: [binary, after ?? ''], readings: [bits, some(twoHexDigits(after))] }
  }
  const decimal = after !== undefined && /\d/.test(after) && after.length <= 3 ? [after] : []
  return {
    start: at - 1,
    cells: [hex, binary, ...decimal],
    readings: [some(twoHexDigits(hex)), bits, ...decimal.map((cell) => some(decimalOf(cell)))],
  }
}

function hexAndDecimal(words: string[]): Values | undefined {
  for (let start = 1; start < words.length - 1; start++) {
    const cells = words.slice(start, start + 2)
    const value = [cells, cells.toReversed()]
      .map(([hex, decimal]) => (twoHexDigits(hex) === decimalOf(decimal) ? decimalOf(decimal) : undefined))
      .find((one) => one !== undefined)
    if (value !== undefined) return { start, cells, readings: [[value], [value]] }
  }
  return undefined
}

function valuesOf(words: string[], columns: Columns): Values | undefined {
  if (columns === 'binary') return aroundBinary(words)
  if (columns === 'hex and decimal') return hexAndDecimal(words)
  const start = { 'hex first': 1, 'hex second': 2, 'hex last': words.length - 1 }[columns]
  const cell = words[start] ?? ''
  const value = cell.length >= 2 ? hexOf(cell) : undefined
  return start > 0 && value !== undefined ? { start, cells: [cell], readings: [[value]] } : undefined
}

export function byteRowOf(all: string[], columns: Columns, addressOf: typeof hexOf): ByteRow | undefined {
  const words = columns === 'binary' ? withWholeHex(withWholeBinary(all)) : all
  const values = valuesOf(words, columns)
  if (!values) return undefined
  const { start, cells, readings } = values
  // A group's name may stand before the address, but only a binary cell proves such a line to be a row.
  const address = words
    .slice(0, columns === 'binary' ? Math.max(start, 0) : 1)
    .map((word) => addressOf(word))
    .find((one) => one !== undefined)
  return address === undefined && columns !== 'binary' ? undefined : { address, cells, readings }
}
