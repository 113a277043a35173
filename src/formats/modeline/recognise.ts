/**
 * A line with the keyword, or a bare name, clock and eight figures as `xrandr --newmode` takes them.
 * No mode is less than 10 pixels wide, which rules out the heading of an i2cdump.
 */
export const looksLikeModeline = (text: string): boolean =>
  /^[^#\n]{0,200}\b(modeline|newmode)[ \t]+\S/im.test(text) ||
  /^[ \t]{0,80}("[^"\n]{0,80}"[ \t]+)?[\d.,]{1,20}([ \t]+[1-9]\d{1,5}){4}([ \t]+\d{1,6}){4}\b/m.test(text)
