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
} satisfies Record<string, Quirk>
