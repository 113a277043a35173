// PDFium gives a page's characters one by one. This joins them into runs.
import type { TextRun } from '../engine.ts'
import { combined, type Matrix } from '../matrix.ts'
import type { Pdfium } from './library.node.ts'

/** In font sizes: the widest gap within a word and between words, and how far a subscript drops. */
const [WIDEST_KERNING, WIDEST_SPACE, DEEPEST_DROP] = [0.102, 0.6, 0.25]
/** In font sizes: characters that start closer than this are printed over each other. */
const SAME_PLACE = 0.12

/** A text object's em square, its size, and the direction of its baseline. */
function fontOf({ c, out }: Pdfium, results: DataView, text: number, index: number) {
  c.FPDFText_GetMatrix(text, index, out)
  const scale = c.FPDFText_GetFontSize(text, index)
  const em = [0, 4, 8, 12].map((at) => results.getFloat32(at, true) * scale) as [number, number, number, number]
  const length = Math.hypot(em[0], em[1])
  return { em, size: Math.hypot(em[2], em[3]), dx: em[0] / length, dy: em[1] / length }
}

/** `start` and `end` are measured along the baseline, and `baseline` across it. */
interface Glyph {
  text: string
  font: ReturnType<typeof fontOf>
  start: number
  end: number
  baseline: number
  isAfterSpace: boolean
}

/** How far a box of left, top, right and bottom reaches in a direction. */
const farthest = (box: DataView, dx: number, dy: number) =>
  box.getFloat32(dx > 0 ? 8 : 0, true) * dx + box.getFloat32(dy > 0 ? 4 : 12, true) * dy

/** The letters of a ligature share one place. Apart, the second `f` of `off` would pass for a reprint of the first. */
function addGlyph(glyphs: Glyph[], glyph: Glyph): void {
  const last = glyphs[glyphs.length - 1]
  if (last?.start === glyph.start && last.font === glyph.font && last.text[0] === 'f') last.text += glyph.text
  else glyphs.push(glyph)
}

function glyphsOf(pdfium: Pdfium, page: number): Glyph[] {
  const { c, out } = pdfium
  const handle = c.FPDFText_LoadPage(page)
  const results = pdfium.results()
  const fonts = new Map<number, Glyph['font']>()
  const glyphs: Glyph[] = []
  let isAfterSpace = false
  for (let index = 0, count = c.FPDFText_CountChars(handle); index < count; index++) {
    // A hyphen at the end of a line has a control code.
    const own = c.FPDFText_GetUnicode(handle, index)
    const code = own < 32 && c.FPDFText_IsHyphen(handle, index) ? 45 : own
    // A font with no Unicode map gives other control codes, which still take up room.
    if (code > 32 ? code <= 0x10ffff : code < 32 && !c.FPDFText_IsGenerated(handle, index)) {
      const object = c.FPDFText_GetTextObject(handle, index)
      const font = fonts.get(object) ?? fontOf(pdfium, results, handle, index)
      fonts.set(object, font)
      const { dx, dy } = font
      c.FPDFText_GetCharOrigin(handle, index, out + 16, out + 24)
      const x = results.getFloat64(16, true)
      const y = results.getFloat64(24, true)
      c.FPDFText_GetLooseCharBox(handle, index, out)
      const end = farthest(results, dx, dy)
      const [start, baseline] = [x * dx + y * dy, y * dx - x * dy]
      addGlyph(glyphs, { text: String.fromCodePoint(code), font, start, end, baseline, isAfterSpace })
    }
    isAfterSpace = code === 32
  }
  c.FPDFText_ClosePage(handle)
  return glyphs
}

function continues(first: Glyph, last: Glyph, { font, start, baseline }: Glyph): boolean {
  const { size, dx, dy } = first.font
  const gap = (start - last.end) / size
  const drop = (first.baseline - baseline) / size
  if (dx * font.dx + dy * font.dy < 0.9999 || start < last.start || gap > WIDEST_SPACE) return false
  if (Math.abs(font.size - size) < 0.01) return Math.abs(drop) <= DEEPEST_DROP
  return font.size < size && drop > 0 && drop <= DEEPEST_DROP && gap <= WIDEST_KERNING
}

const isReprint = (one: Glyph, other: Glyph | undefined) =>
  one.text === other?.text && Math.abs(one.start - other.start) < SAME_PLACE * one.font.size

/** Two prints of one text as one, unless they differ. A writer may leave some characters out of each. */
function asOnePrint(one: Glyph[], other: Glyph[]): Glyph[] | undefined {
  const overlaps = (left: Glyph[], right: Glyph[]) => (left[0] as Glyph).start < (right.at(-1) as Glyph).end
  if (!overlaps(one, other) || !overlaps(other, one)) return undefined
  const all = [...one, ...other]
    .sort((left, right) => left.start - right.start)
    .filter((glyph, at, sorted) => !isReprint(glyph, sorted[at - 1]))
  const clashes = all.some(({ start, font }, at) => start < (all[at - 1]?.end ?? -Infinity) - 0.2 * font.size)
  return clashes ? undefined : all.map((glyph) => ({ ...glyph, isAfterSpace: false }))
}

/** This many of the runs before it may be earlier prints of a run. */
const MOST_PRINTS = 8

function withoutReprints(runs: Glyph[][]): Glyph[][] {
  const lines = new Map<string, Glyph[][]>()
  for (let run of runs) {
    const { baseline, font } = run[0] as Glyph
    const key = `${Math.round(baseline)} ${Math.round(font.size)} ${Math.round(font.dx)}`
    const line = lines.get(key) ?? []
    lines.set(key, line)
    for (let at = line.length - 1, least = Math.max(line.length - MOST_PRINTS, 0); at >= least; at--) {
      const whole = asOnePrint(line[at] as Glyph[], run)
      if (whole) line.splice(at, 1)
      run = whole ?? run
    }
    line.push(run)
  }
  return [...lines.values()].flat()
}

function runOf(glyphs: Glyph[], view: Matrix): TextRun {
  const { font, start, baseline } = glyphs[0] as Glyph
  let text = ''
  let end = start
  for (const glyph of glyphs) {
    const isApart = glyph.isAfterSpace || glyph.start - end > WIDEST_KERNING * font.size
    text += isApart && text ? ` ${glyph.text}` : glyph.text
    end = glyph.end
  }
  const origin = [start * font.dx - baseline * font.dy, start * font.dy + baseline * font.dx]
  return { text, matrix: combined(view, [...font.em, ...origin]), width: end - start }
}

export function runsOfPage(pdfium: Pdfium, page: number, view: Matrix): TextRun[] {
  const runs: Glyph[][] = []
  let run: Glyph[] = []
  for (const glyph of glyphsOf(pdfium, page)) {
    const last = run[run.length - 1]
    if (last && continues(run[0] as Glyph, last, glyph)) {
      if (!isReprint(glyph, last)) run.push(glyph)
    } else {
      run = [glyph]
      runs.push(run)
    }
  }
  return withoutReprints(runs).map((glyphs) => runOf(glyphs, view))
}
