// `--define 'NAME(...)=0'` for a function that is called through a struct, as in `lcm_util.NAME(1)`.
import type { Macro } from '../c/preprocess/macros.ts'

const MEMBER_CALL = /(?<![\w.>])(?:[A-Za-z_]\w{0,80}(?:\.|->)){1,8}(\w{1,255})(?=[ \t]{0,8}\()/g

/** Drops the object from such calls, since `lcm_util.0` is no C. A macro that stands for another member keeps it. */
export function withPlainCalls(text: string, macros: ReadonlyMap<string, Macro | undefined>): string {
  if (macros.size === 0) return text
  const members = new Set(Array.from(text.matchAll(MEMBER_CALL), ([, name]) => name))
  return text.replace(MEMBER_CALL, (call, name: string) => {
    const macro = macros.get(name)
    return macro?.parameters && !members.has(macro.body[0]?.text) ? name : call
  })
}
