// The reader's thresholds, each with its reason. Lengths are in points, and areas in square points.

export const HEADINGS = {
  /** In characters and in words: a longer line is prose. */
  longestLine: 90,
  mostWords: 8,
  /** A chapter's number may skip one, where a heading is a picture or the maker dropped a chapter. */
  longestStep: 2,
  /** In lines: a revision history whose end is not recognised is taken to end here. */
  longestHistory: 80,
}

export const PAGES = {
  /** Shares of the page's height: a letterhead ends above the first, and a footer starts below the second. */
  head: 0.15,
  foot: 0.87,
  /** A line that recurs there on this share of the pages, and on three at least, belongs to no section. */
  leastRecurrence: 1 / 3,
  /** Of the rows: text with fewer real words than this comes from fonts with no Unicode map. */
  leastWorded: 0.1,
  /** A scan may carry a stamp or a page number as text, but not this many characters a page. */
  leastText: 40,
  /** Ruling lines cost a second pass over the page. No panel's datasheet has tables of figures on more pages. */
  mostRuled: 30,
}

export const PICTURES = {
  /** Anything smaller is a logo, an icon or a formula. */
  leastWidth: 100,
  leastHeight: 40,
  /** A bitmap under more of the page's own words than this is a watermark, unless they are a diagram's labels. */
  mostWordsOver: 40,
  /** Strokes that are further apart belong to two drawings. The traces of one waveform are closer. */
  widestGap: 30,
  /** Fewer strokes are a box or an underline. */
  leastStrokes: 8,
  /** Of the page's height: a longer stroke is the page's frame. */
  tallestStroke: 0.6,
  /** How far a caption stands from its picture. */
  captionReach: 45,
  /** Drawings cost a second pass over the page, so a long section is searched only this far. */
  mostPagesOfSection: 4,
}

export const OCR = {
  /** OCR takes seconds a picture, so one search reads no further picture once it has read about a page. */
  mostArea: 400_000,
  /** A PDF with no legible text is read whole, which takes minutes. Few panels' sheets are longer. */
  mostWholePages: 40,
  /** The confidence of a text is that of its worst character. In a lone figure that is a digit, so it must be high. */
  leastConfidenceOfFigure: 0.8,
  /** In a phrase such as `0.5ms≤T1` the worst character is mostly a sign, and two readings vouch for the digits. */
  leastConfidenceOfPhrase: 0.35,
}

export const QUESTIONS = {
  /** A pair of diagrams may run over three pages with its table. More would bury the fields of the question. */
  mostRegions: 3,
  /** One row of thumbnails. */
  mostLikelyPages: 4,
  /** Each section that is searched for pictures costs a second pass over its pages. */
  mostSections: 5,
}

/** Each is the share by which two figures may differ. */
export const GEOMETRY = {
  /** No pixel is a fifth wider than it is high. */
  squareness: 0.2,
  /** A pitch is printed with three or four digits. */
  pitch: 0.015,
  /** One area, printed with more or fewer digits. */
  rounding: 0.005,
  /** A misread digit that matters changes a figure by more. */
  exact: 0.003,
  /** A panel of 6.8 inches is sold as one of 7. Only a closer diagonal vouches for an area. */
  namedDiagonal: 0.04,
  closeDiagonal: 0.02,
  /** A figure that was copied from a like model is this near. One in the wrong unit is not. */
  scale: 0.6,
  /** Where no title can be read, the overview is a long table on one of these pages. */
  overviewPages: [1, 2, 3, 4, 5, 6],
  leastOverviewRows: 7,
  /** Candidates are compared in pairs, so their count is bounded. */
  mostCandidates: 20,
}

export const SUPPLY = {
  /** V: a panel's logic runs between the low rails, or on one of the high ones. */
  lowRails: [1.5, 3.7] as const,
  highRails: [5, 10, 12],
  highest: 14,
  mostCandidates: 50,
}

export const TIMING = {
  /** In rows: those of one table are no further apart than the first, and its clock is within the second. */
  tableGap: 16,
  frequencyReach: 40,
  /** In rows: how far a table's caption, or a label of the same trace, may stand. */
  captionReach: 8,
  labelReach: 3,
  /** Two smaller figures, or a smaller total, are no resolution's. */
  leastPixels: 100,
  /** These bound the work. A driver chip's sheet has two or three tables for each resolution. */
  mostTables: 40,
  mostPagesSearched: 10,
  mostUnheadedRead: 2,
  mostLikelyPages: 4,
  /** A picture of a table with five columns is at least this wide. */
  leastTableWidth: 180,
  /** Besides its header and footer, a page that is one picture has no more than a number and a caption. */
  mostRowsOnBarePage: 3,
}

export const POWER = {
  /** These bound the work on a document that repeats a heading or a row. No sheet comes near them. */
  mostAreas: 8,
  mostSteps: 100,
  /** A sequence may have its heading, its power-on and its power-off each on a page. */
  mostPages: 3,
  /** The height of a part of a page that has room for a diagram. */
  leastArea: 60,
  /** A signal's name may be drawn just beside its bitmap. */
  marginOfPicture: 10,
  /** In characters: a longer text is a description, and a digit in it is no figure of the row. */
  longestFigure: 32,
  /** How many rows and notes the findings quote. */
  mostNamed: 20,
  mostNotes: 10,
  /** ms. The waits between the lines of a backlight are this short, and their labels are small and often missed. */
  shortWait: 10,
}
