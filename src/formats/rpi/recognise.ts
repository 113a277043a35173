/** A line of a Raspberry Pi's config.txt that gives a timing, or loads an overlay that takes one. */
export const looksLikeRpiConfig = (text: string): boolean =>
  /^[^#\n]{0,40}\b(?:(?:dpi|hdmi)_timings(?::\d)?[^\S\n]{0,9}[=\s][^\S\n]{0,9}["“]?\d|dtoverlay[^\S\n]{0,9}=[^\S\n]{0,9}(?:vc4.kms.d[ps]i.generic|mipi.dbi.spi|fbtft\b)|dtparam[^\S\n]{0,9}=[^\n]{0,200}\b[hv]active\b)/m.test(
    text,
  )

/** A line that selects a standard mode. It says less than any other timing that the same text may hold. */
export const looksLikeRpiModeNumber = (text: string): boolean =>
  /^[> \t]{0,40}(?:dpi|hdmi)_(?:mode|cvt)(?::\d)?[^\S\n]{0,9}[= ][^\S\n]{0,9}\d[\da-fx \t]{0,60}(?:#|\r?$)/m.test(text)
