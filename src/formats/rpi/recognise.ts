/** A line of a Raspberry Pi's config.txt that gives a timing, or loads the overlay that takes one. */
export const looksLikeRpiConfig = (text: string): boolean =>
  /^[^#\n]{0,40}\b(?:(?:dpi|hdmi)_timings(?::\d)?[^\S\n]{0,9}[=\s][^\S\n]{0,9}["“]?\d|dtoverlay[^\S\n]{0,9}=[^\S\n]{0,9}(?:vc4.kms.dpi.generic|mipi.dbi.spi|fbtft\b)|dtparam[^\S\n]{0,9}=[^\n]{0,200}\b[hv]active\b)/m.test(
    text,
  )
