// Which panel the descriptor says it is, and how it knows.

import { differencesFromEdid } from '../formats/edid/compare.ts'
import { assistantPaths } from '../panel/assistant-mark.ts'
import { setFlags } from '../panel/errors.ts'
import { foldName } from '../panel/suggest.ts'
import type { Rule } from './rule.ts'

/** Whether `short` is `full` with characters left out, as SPWG's seven-character field has it. */
function abbreviates(short: string, full: string): boolean {
  let matched = 0
  for (const character of full) if (character === short[matched]) matched++
  return matched === short.length
}

export const IDENTITY_RULES: Rule[] = [
  {
    name: 'compatible',
    topic: 'bus',
    *check({ compatible }) {
      if (compatible === undefined || compatible === compatible.toLowerCase()) return
      yield [
        'warning',
        `upstream wants compatibles in lower case; use ${setFlags(`compatible=${compatible.toLowerCase()}`)}`,
      ]
    },
  },
  {
    name: 'edid-mismatch',
    topic: 'edid',
    *check(panel) {
      for (const difference of differencesFromEdid(panel)) yield ['warning', difference]
    },
  },
  {
    name: 'edid-name',
    topic: 'edid',
    *check({ model, edid }) {
      if (!model || !edid?.name) return
      const [ours, theirs] = [foldName(model), foldName(edid.name)]
      if (!abbreviates(theirs, ours) && !theirs.includes(ours)) {
        yield [
          'warning',
          `the EDID calls the panel "${edid.name}", not "${model}"; its id may belong to other models too`,
        ]
      }
    },
  },
  {
    name: 'assistant-unconfirmed',
    topic: 'provenance',
    *check(panel) {
      const paths = assistantPaths(panel)
      if (paths.length > 0)
        yield [
          'warning',
          `an assistant answered ${paths.join(', ')}, and no person has confirmed that; check each against the datasheet, and confirm it on the review page or with --set inferred.PATH=`,
        ]
    },
  },
  {
    name: 'inferred',
    topic: 'provenance',
    *check({ inferred = {} }) {
      const byReason = new Map<string, string[]>()
      for (const [path, reason] of Object.entries(inferred))
        byReason.set(reason, [...(byReason.get(reason) ?? []), path])
      for (const [reason, paths] of byReason) yield ['info', `${paths.join(', ')}: ${reason}`]
    },
  },
]
