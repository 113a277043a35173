import { indexOfMarker, latin1Text } from '../../support/bytes.ts'

export const DTB_MAGIC = '\xd0\x0d\xfe\xed'
/** A DTB, Android's dtbo and boot images, Qualcomm's dt.img and Rockchip's resource.img. */
const MAGICS = [DTB_MAGIC, '\xd7\xb7\xab\x1e', 'ANDROID!', 'VNDRBOOT', 'QCDT', 'RSCE']

/** A DTB, an image that holds DTBs, or a gzipped kernel with DTBs after it. */
export function looksLikeDtb(bytes: Uint8Array): boolean {
  const start = latin1Text(bytes.subarray(0, 8))
  if (start.startsWith('\x1f\x8b')) return indexOfMarker(bytes, DTB_MAGIC) >= 0
  return MAGICS.some((magic) => start.startsWith(magic))
}

/** A whole source has a header. An include file or a pasted node shows itself by a property in DTS syntax. */
export const looksLikeDts = (text: string): boolean =>
  /\/dts-v1\/\s{0,9};|\b(?:hactive|qcom,mdss-dsi-panel-width|panel-init-sequence|sprd,initial-command|basic_setting|lcd_dclk_freq)\s{0,80}=\s{0,80}[<[]|\bcompatible\s{0,80}=\s{0,80}["“”„][^"“”\n]{1,128}["“”]\s{0,9}(?:;|,\s{0,80}["“”„])|\b(?:panel-timing|display-timings)\s{0,80}\{|\binit\s{0,80}=\s{0,80}<\s{0,80}0x0?[12]0000/.test(
    text,
  )
