const CALL_OR_ROW =
  /\w ?\([^()\n]{0,60}?\b(?:0x[\da-f]{1,4}\b|MIPI_DCS_)|\{\s{0,9}(?:\w{1,40}\s{0,9},\s{0,9})?\{?0x[\da-f]{1,2}\s{0,9},|\{0x[\da-f]{1,2}\}|\] ?= ?0x[\da-f]{8};/gi
const WAKES = /\b0x(?:00)?(?:11|29)(?:00|0500)?\b|delay|sleep/i
/** A whole driver is mostly other code, so it must name a display, and send sleep out or display on. */
const DRIVER_SIGNS = [/dsi|mipi|lc[dm]|tft/i, /\b0x(?:00)?(?:11|29)(?:0500)?\b|exit_sleep|display_on/i]
/** A short line of hex that ends in sleep out or display on. A row of an EDID dump is longer. */
const WAKE_LINE =
  /^[ \t]{0,40}(?:[a-z][\w.]{0,30}[ \t,:=]{1,9})?(?:(?:0x)?[\da-f]{1,2}[ \t,]{1,9}){0,7}(?:0x|R)?(?:11|29)h?(?:[ \t,]{1,9}(?:0x)?00?){0,2}[ \t,]{0,40}(?:$|[#;/])/gim
const WAIT_LINE = /^[ \t]{0,40}m?(?:delay|wait|sleep)\w{0,4}[ \t(:=,]{0,9}\d/im
const EDID_HEADER = /00(?:[\s,]{0,9}(?:0x)?ff){6}/i

/** Calls, table rows or lines of hex that wake a panel. A document that only quotes a few is not init code. */
export function looksLikeInitCode(text: string): boolean {
  const start = text.slice(0, 500_000)
  if (EDID_HEADER.test(start) && !/delay|sleep/i.test(start)) return false
  const wakeLines = start.match(WAKE_LINE)?.length ?? 0
  const hexLines = start.match(/^[ \t]{0,40}(?:[a-z][\w.]{0,30}[ ,:=]{1,9})?(?:0x|R)?[\da-f]{2}h?\b/gim)?.length ?? 0
  const lines = start.match(/^[ \t]{0,80}[^\s/*#]/gm)?.length ?? 0
  if (wakeLines + Number(WAIT_LINE.test(start)) >= 2 && hexLines * 3 >= lines) return true
  const writes = start.match(CALL_OR_ROW)?.length ?? 0
  const isDriver =
    /^#\s?(?:include|define)|^(?:static|void) /m.test(start) && DRIVER_SIGNS.every((sign) => sign.test(start))
  // Makers often leave sleep out and display on to the host.
  const inCode = writes >= 5 ? (start.replace(/^[ \t]{0,80}[/*#].*/gm, '').match(CALL_OR_ROW)?.length ?? 0) : 0
  if (inCode >= 5 && inCode * 3 >= lines * 2) return true
  return writes >= 2 && WAKES.test(start) && (writes * 10 >= lines || isDriver)
}
