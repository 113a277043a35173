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
    reason: 'One maker makes its headings bold by printing them twice, which doubles the narrow letters.',
  },
} satisfies Record<string, Quirk>
