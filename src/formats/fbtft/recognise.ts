/** fbtft's list of commands, in a driver's C or after `init=` for its modules. */
export const looksLikeFbtftList = (text: string): boolean =>
  /\binit=-[12],\w|\bs16\s{1,9}\w{1,80}\[\]\s{0,9}=\s{0,9}\{/.test(text) &&
  /-1,\s{0,9}\w/.test(text) &&
  /[,\s]-3\b/.test(text)
