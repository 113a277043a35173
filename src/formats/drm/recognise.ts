/** The kernel's DRM_MODE_FMT: a quoted name, ten figures, and the type and flags. Old i915 labels each figure. */
export const looksLikeDrmLog = (text: string): boolean =>
  /["”]:?(?:[\s>]{1,12}(?:[a-z]{3,5} )?\d{1,10}){10}[\s>]{1,12}(?:type )?0x|\b(?:mode[:=]|Modeline)[^\S\n]{0,9}["“][^"”\n]{0,32}["”]:[\s>]{1,12}\d/.test(
    text,
  )

/** A row of modetest's table of modes. In YAML it could be a comment, so a descriptor is ruled out. */
export const looksLikeModetest = (text: string): boolean =>
  text.includes('flags:') &&
  /\d(?:[\s>]{1,12}\d{1,10}){8}[\s>]{1,12}flags:[^;]{0,200};[\s>]{1,12}type:/.test(text) &&
  !/\bformatVersion\b/.test(text)

/** kmsprint's clock in MHz, and then active/front/sync/back for each direction, with the sync's sign. */
export const KMSPRINT_MODE =
  /\b(\d{1,4}[.,]\d{3})[\s>]{1,20}(\d{1,6}(?:\/\d{1,6}){3})(?:\/([-+?−–]))?[\s>]{1,20}(\d{1,6}(?:\/\d{1,6}){3})(?:\/([-+?−–]))?(?![\w/])/

export const looksLikeKmsprint = (text: string): boolean =>
  KMSPRINT_MODE.test(text) || /\bConnector \d{1,3} \(\d{1,6}\) [\w-]{1,32} \((?:dis)?connected\)/.test(text)
