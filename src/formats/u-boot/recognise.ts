/** A mode as U-Boot's video_get_params takes it, on a line that is no comment. */
export const looksLikeUBootLcdMode = (text: string): boolean =>
  text.includes('pclk') &&
  /^(?:#define\b)?[^#\n]{0,300}\bpclk(?:_khz)?: ?\d{1,12} ?,[^\n]{0,200}\b(?:le|ri|hs|x): ?\d/m.test(text)
