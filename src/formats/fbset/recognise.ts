/** The `timings` line of fbset's output or of /etc/fb.modes, or the same as fbset's arguments. */
export const looksLikeFbset = (text: string): boolean =>
  /(?:\btimings|\bfbset\b[^\n]{0,200}\s-t)(?:[^\S\n]{1,20}\d{1,10}){3}/.test(text) &&
  /\b(?:geometry|endmode|fbset)\b|^[^\S\n]{0,20}timings(?:[^\S\n]{1,20}\d{1,10}){7}/m.test(text)

/** An initialiser of the struct, or the members that only it and its relatives have. */
export const looksLikeFbVideomode = (text: string): boolean =>
  /\bstruct\s{1,80}fb_videomode\s[\w\s[\]]{1,200}=\s{0,80}\{/.test(text) ||
  (/[\s,{]\.pixclock\s{0,80}=/.test(text) && /[\s,{]\.left_margin\s{0,80}=/.test(text))
