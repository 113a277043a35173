// `--define 'NAME(...)=0'` stands for a function. As a macro, it must not meet the name where that is no plain call.
import type { Macro } from '../c/preprocess/macros.ts'

const MEMBER_CALL = /(?<![\w.>])(?:[A-Za-z_]\w{0,80}(?:\.|->)){1,8}(\w{1,255})(?=[ \t]{0,8}\()/g
/** Words, a name and a list in brackets, as a statement. A call may look so too, behind a macro. */
const HEADING =
  /(?<=^[ \t]{0,80}|[;{][ \t]{0,80})(?:[A-Za-z_]\w{0,80}[ \t*]{1,80}){1,6}(\w{1,255})[ \t]{0,8}\(([^;(){}#]{0,400})\)(?=[ \t]{0,8};)/gm
/** No call and no argument starts with one of these. */
const DECLARING = /^\s*(?:extern|static|const|struct|enum|void|unsigned|int|char|long|short|bool|u8|u16|u32)\b/

/** Drops the object from such calls, since `lcm_util.0` is no C. A macro that stands for another member keeps it. */
function withPlainCalls(text: string, macros: ReadonlyMap<string, Macro | undefined>): string {
  const members = new Set(Array.from(text.matchAll(MEMBER_CALL), ([, name]) => name))
  return text.replace(MEMBER_CALL, (call, name: string) => {
    const macro = macros.get(name)
    return macro?.parameters && !members.has(macro.body[0]?.text) ? name : call
  })
}

/** The lines keep their numbers. */
const withoutPrototypes = (text: string, macros: ReadonlyMap<string, Macro | undefined>) =>
  text.replace(HEADING, (heading, name: string, list: string) => {
    const isPrototype = DECLARING.test(heading) || DECLARING.test(list)
    return isPrototype && macros.get(name)?.parameters ? heading.replace(/[^\n]/g, '') : heading
  })

export const withDefinedFunctions = (text: string, macros: ReadonlyMap<string, Macro | undefined>): string =>
  [...macros.values()].some((macro) => macro?.parameters)
    ? withoutPrototypes(withPlainCalls(text, macros), macros)
    : text
