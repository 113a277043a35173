// Source text in the kernel's style. A node is a list of lines.
import { PanelkitError } from '../../../panel/errors.ts'
import { utf8Bytes } from '../../../support/bytes.ts'

export type Lines = readonly string[]

/** Joins the groups that are not empty, with a blank line between each two. */
export const paragraphs = (...groups: Lines[]): string[] =>
  groups.filter((group) => group.length > 0).flatMap((group, index) => (index > 0 ? ['', ...group] : group))

export const node = (name: string, ...groups: Lines[]): string[] => [
  `${name} {`,
  ...paragraphs(...groups).map((line) => line && `\t${line}`),
  '};',
]

/** One property, or no line where its value is absent. */
export const cells = (name: string, ...values: (number | string | undefined)[]): string[] =>
  values.includes(undefined) ? [] : [`${name} = <${values.join(' ')}>;`]

export const ONE_CELL_ADDRESSES = [...cells('#address-cells', 1), ...cells('#size-cells', 0)]

// Octal escapes also keep `/*` and trigraphs from the C preprocessor.
const escaped = (byte: number) =>
  /[\w ,.+/@-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, '0')}`

export const strings = (name: string, ...values: string[]): string[] => [
  `${name} = ${values.map((value) => `"${Array.from(utf8Bytes(value), escaped).join('')}"`).join(', ')};`,
]

/** `&label`, from a label with or without its `&`. */
export function reference(label: string): string {
  if (/^&?[A-Za-z_]\w*$/.test(label)) return label.replace(/^&?/, '&')
  throw new PanelkitError('usage', `"${label}" is not a device-tree label: use letters, digits and _, such as reg_3v3`)
}

/** A phandle with its arguments, such as `gpio1 5 0`. Commas and colons separate as spaces do. */
export function specifier(text: string, example: string, counts: readonly number[]): string[] {
  const [label = '', ...values] = text
    .replace(/^\s*<|>\s*$/g, '')
    .trim()
    .split(/[\s,:]+/)
  if (!counts.includes(values.length) || !values.every((value) => /^(?:0|[1-9]\d{0,8}|0x[\da-f]{1,8})$/i.test(value))) {
    throw new PanelkitError('usage', `"${text}" is not a label with its numbers, such as ${example}`)
  }
  return [reference(label), ...values]
}

export const gpio = (name: string, text: string | undefined): string[] =>
  text === undefined ? [] : cells(name, ...specifier(text, 'gpio1,5,0 for line 5, active high', [2, 3, 4]))
