// Rules that fit one sheet or one maker. Each has a case in test/formats/datasheet/quirks.test.ts.

interface Quirk {
  pattern: RegExp
  /** What the sheet does, and why no general rule covers it. */
  reason: string
}

export const QUIRKS = {
  turnOnConditions: {
    pattern: /turn.on conditions/i,
    reason: 'Sharp titles its power sequence so, with neither "power" nor "sequence".',
  },
  doubledLetterInInformation: {
    pattern: /^general ii+nfo/i,
    reason: 'The sheet of the AML550L3901 misprints its heading as "General Iinformation".',
  },
  dipTime: {
    pattern: /^td$/i,
    reason: 'Sharp lists the longest dip of the supply among the rows of the sequence, where it looks like a ramp.',
  },
  signsAsLetters: {
    pattern: /(?<=\d|\d ?m?s|sec) [dt£] (?=T ?\d)|(?<=T ?\d{1,2}) [dt£] (?=\d)/g,
    reason: 'A Symbol font with no Unicode map gives "d" or "£" for "≤", and "t" for "≥".',
  },
} satisfies Record<string, Quirk>
