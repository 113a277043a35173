// The flags have names of their own here, so that an assistant can also say of one that the sheet does not state it.
import { isWithin } from '../panel/paths.ts'
import { editKey } from '../review/edits.ts'

const FLAGS = [
  { setting: 'clockEdge', list: 'busFlags', values: ['PIXDATA_SAMPLE_POSEDGE', 'PIXDATA_SAMPLE_NEGEDGE'] },
  { setting: 'dePolarity', list: 'busFlags', values: ['DE_HIGH', 'DE_LOW'] },
  { setting: 'hsyncPolarity', list: 'modes.0.flags', values: ['NHSYNC', 'PHSYNC'] },
  { setting: 'vsyncPolarity', list: 'modes.0.flags', values: ['NVSYNC', 'PVSYNC'] },
].map((flag) => ({ ...flag, key: editKey(`${flag.list}.+`, flag.values[0]) }))

export const flagNamed = (setting: string) => FLAGS.find((flag) => flag.setting === setting)

/** The names that stand in for a list of flags, or for one of its items. */
export const flagsAt = (path: string): string[] =>
  FLAGS.filter(({ list }) => isWithin(path, list)).map(({ setting }) => setting)

/** `key` is one of the review page's edits. */
export const settingOfKey = (key: string): string => FLAGS.find((flag) => flag.key === key)?.setting ?? key
