/** How far OCR has come with one picture. */
export interface OcrProgress {
  /** The picture's page, counted from 1. */
  page: number
  /** From 0 to 1. Every picture starts with 0 and ends with 1. */
  share: number
}

/** How pictures in a PDF datasheet are read. */
export interface OcrOptions {
  /** Called while a picture is read. A picture from the cache reports nothing. */
  onProgress?: (progress: OcrProgress) => void
  /** The folder for results, or false to keep none. The default is `ocr` in `PANELKIT_CACHE` or `~/.cache/panelkit`. */
  cache?: string | false
}
