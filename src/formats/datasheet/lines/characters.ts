// One spelling for each character.

const pairs = (from: string, to: string) => [...from].map((char, index): [string, string] => [char, to[index] ?? ' '])

const PLAIN = new Map([
  ...pairs('‐‑‒–—―−─ー', '---------'),
  ...pairs('≦⩽≧⩾✕✖╳∗“”″〜', '≤≤≥≥××××"""~'),
  // OCR takes Latin letters for their Cyrillic and Greek twins.
  ...pairs('АВСЕНКМОРТХаеорсухΤΜΗΧ', 'ABCEHKMOPTXaeopcyxTMHX'),
  // The Symbol font's own codes, which PDFs pass on as private characters.
  ...pairs('\uf0a3\uf0b3\uf0b4\uf0b1\uf06d\uf02d\uf03c\uf03e\uf0ae', '≤≥×±μ-<>→'),
])

/** Signs in UTF-8, Shift JIS, GBK, Korean or Big5, as they look when read as Windows-1252. */
const MISREAD: [RegExp, string][] = [
  [/Ã—|\x81~|¡[Á¿Ñ]/g, '×'],
  [/â‰[¤¦]|\x81…|¡[ÜÂØ]/g, '≤'],
  [/â‰[¥§]|\x81†|¡[ÝÃÙ]/g, '≥'],
  [/Â±|\x81\}|¡[À¾Ó]/g, '±'],
  [/Âµ|Î¼|ƒÊ|¦Ì/g, 'μ'],
]

const THIN_THOUSANDS_MARK = /(?<=\d)[\u2009\u202f’](?=\d{3}(?!\d))/g

/** Full-width forms become ASCII; invisible and control characters go. */
export function plainCharacters(text: string): string {
  if (!/[^\t -~]/.test(text)) return text
  return MISREAD.reduce((fixed, [pattern, sign]) => fixed.replace(pattern, sign), text)
    .replace(THIN_THOUSANDS_MARK, '')
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[^\t\n\f -~]/g, (char) => PLAIN.get(char) ?? (/[\p{Cc}\p{Co}\p{Z}]/u.test(char) ? ' ' : char))
}
