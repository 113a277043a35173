/** C drivers quote these keys in their comments, so a text with an `#include` is no FEX file. */
export const looksLikeFex = (text: string): boolean =>
  /^[^\S\n]{0,80}lcd_(?:x|dclk_freq)[^\S\n]{0,80}=[^\S\n]{0,80}\d/m.test(text) && !/^#include\b/m.test(text)
