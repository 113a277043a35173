// The standard commands of the Display Command Set, and payloads as text.

/** The writes, under the kernel's MIPI_DCS_* names: each one's code, then the parameter counts that it takes. */
export const DCS_WRITES = {
  nop: [0x00, 0],
  soft_reset: [0x01, 0],
  enter_sleep_mode: [0x10, 0],
  exit_sleep_mode: [0x11, 0],
  enter_partial_mode: [0x12, 0],
  enter_normal_mode: [0x13, 0],
  exit_invert_mode: [0x20, 0],
  enter_invert_mode: [0x21, 0],
  set_gamma_curve: [0x26, 1],
  set_display_off: [0x28, 0],
  set_display_on: [0x29, 0],
  set_column_address: [0x2a, 4],
  set_page_address: [0x2b, 4],
  write_memory_start: [0x2c, 0],
  set_partial_rows: [0x30, 4],
  set_partial_columns: [0x31, 4],
  set_scroll_area: [0x33, 6],
  set_tear_off: [0x34, 0],
  set_tear_on: [0x35, 1],
  set_address_mode: [0x36, 1],
  set_scroll_start: [0x37, 2],
  exit_idle_mode: [0x38, 0],
  enter_idle_mode: [0x39, 0],
  set_pixel_format: [0x3a, 1],
  set_tear_scanline: [0x44, 2],
  set_display_brightness: [0x51, 1, 2],
  write_control_display: [0x53, 1],
  write_power_save: [0x55, 1],
  set_cabc_min_brightness: [0x5e, 1, 2],
} as const satisfies Record<string, readonly [number, ...number[]]>
/** A `MIPI_DCS_` write in lower case, without its prefix. */
export type DcsName = keyof typeof DCS_WRITES
export const DCS_NAMES = Object.keys(DCS_WRITES) as DcsName[]

export const DCS_READS = { get_power_mode: 0x0a, get_pixel_format: 0x0c, get_display_brightness: 0x52 } as const

/** A long packet's word count has 16 bits. */
export const MAX_PAYLOAD = 0xffff

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'))

export const hexPair = (byte: number): string => HEX_PAIRS[byte] ?? byte.toString(16)

export const hexBytes = (bytes: readonly number[]): string => bytes.map(hexPair).join(' ')

export const payloadWords = (payload: string): string[] => payload.match(/[^\s,]+/g) ?? []

/** Two hex digits, or `0x` and one or two. A lone digit or three could be meant as decimal. */
export const isByte = (word: string): boolean => /^(?:[\da-f]{2}|0x[\da-f]{1,2})$/i.test(word)

/** Any case is taken, with or without the kernel's prefix. */
export function dcsName(word: string): DcsName | undefined {
  const name = word.toLowerCase().replace(/^mipi_dcs_/, '')
  return Object.hasOwn(DCS_WRITES, name) ? (name as DcsName) : undefined
}

/** The bytes of a payload that has passed the schema. */
export function payloadBytes(payload: string): number[] {
  return payloadWords(payload).map((word) => {
    // The shortest name, nop, is longer than two hex digits.
    const name = word.length > 2 && dcsName(word)
    return name ? DCS_WRITES[name][0] : Number.parseInt(word, 16)
  })
}
