const SEQUENCE = /^[^#\n]{0,60}init_?seq\w{0,60}[ \t]{0,9}=\s{0,9}(?:\(|b["']|byte(?:s|array)\s{0,9}\()/im
const TIMING = /["']hsync_pulse_width["']\s{0,9}:|\bDotClockFramebuffer\s{0,9}\(/
const BUS = /^[^#\n]{0,60}=[ \t]{0,9}(?:\w{1,20}\.)?FourWire\(/m

/** Python that has an init sequence, the timings of an RGB panel, or a display on an SPI bus. */
export const looksLikeCircuitPython = (text: string): boolean =>
  [SEQUENCE, TIMING, BUS].some((sign) => sign.test(text)) &&
  !/^[ \t]{0,9}#[ \t]{0,9}include\b|^(?:static|const) /m.test(text)
