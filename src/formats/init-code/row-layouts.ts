// The ways in which makers lay out the numbers of one command. Of two that fit equally well, the earlier is taken.

/** What each field is called in a message. `bytes` is a list, or else all the values that are left. */
const FIELD_LABELS = {
  type: 'data type',
  command: 'command',
  length: 'length',
  parameters: 'number of parameters',
  total: 'length with the command',
  typed: 'length with the data type',
  wait: 'wait in ms',
  zero: '0',
  flag: 'flag',
  bytes: 'bytes',
}
export type RowField = keyof typeof FIELD_LABELS
export type RowLayout = readonly RowField[]

export const layoutLabel = (layout: RowLayout): string => layout.map((field) => FIELD_LABELS[field]).join(', ')

export const ONLY_BYTES: RowLayout = ['bytes']

/** Rows of numbers only. */
export const FLAT_LAYOUTS: readonly RowLayout[] = [
  ['type', 'flag', 'zero', 'flag', 'wait', 'zero', 'length', 'bytes'], // Qualcomm
  ['type', 'wait', 'zero', 'length', 'bytes'], // Unisoc
  ['type', 'wait', 'length', 'bytes'], // Rockchip
  ['type', 'length', 'bytes'],
  ['type', 'command', 'length', 'bytes'],
  ['type', 'parameters', 'bytes'],
  ['typed', 'type', 'bytes'],
  ['length', 'type', 'bytes'],
  ['type', 'bytes'],
  ['length', 'bytes'],
  ['command', 'length', 'bytes'],
  ['parameters', 'bytes'],
  ['command', 'total', 'bytes'],
  ['command', 'wait', 'length', 'bytes'],
]

/** Rows that have their bytes in a list. */
export const LIST_LAYOUTS: readonly RowLayout[] = [
  ['bytes'],
  ['length', 'bytes'],
  ['command', 'bytes'],
  ['type', 'bytes'],
  ['parameters', 'bytes'],
  ['bytes', 'length'],
  ['command', 'bytes', 'length'],
  ['type', 'bytes', 'length'],
  ['command', 'bytes', 'total'],
  ['command', 'length', 'bytes'], // MediaTek
  ['type', 'length', 'bytes'],
  ['wait', 'length', 'bytes'],
  ['length', 'wait', 'bytes'],
  ['command', 'total', 'bytes'],
  ['type', 'command', 'length', 'bytes'],
  ['type', 'wait', 'length', 'bytes'],
  ['command', 'wait', 'length', 'bytes'],
  ['command', 'bytes', 'length', 'wait'], // ESP-IDF
  ['bytes', 'length', 'wait'],
  ['length', 'bytes', 'wait'],
  ['command', 'length', 'bytes', 'wait'],
  ['type', 'length', 'bytes', 'wait'],
  ['type', 'flag', 'zero', 'flag', 'wait', 'length', 'bytes'],
]
