import { declareRules } from '../panel/rules.ts'

export const VIA_RULES = declareRules(
  { title: 'Hosts and bridges', see: 'check.md#hosts-and-bridges' },
  {
    'via-chain': {
      severity: 'error',
      cause: 'The host, the bridge and the panel do not join up.',
      fix: 'Name one of the parts that the message lists.',
    },
    'via-link': {
      severity: ['error', 'warning'],
      cause:
        'The host or the bridge lacks the lanes, links, format or DSI feature that the panel needs. It is a warning if that depends on the board.',
      fix: 'Use other hardware, or a setting of the panel that needs less.',
    },
    'via-mode': {
      severity: ['error', 'warning'],
      cause:
        'A clock, a lane rate or a porch is outside the range of the host or the bridge. It is a warning if the panel may still work.',
      fix: 'Run `fit` with the same `--via`.',
    },
    'via-adjusted': {
      severity: ['warning', 'error', 'info'],
      cause:
        "The host's driver changes the mode. It is an error if the result breaks the panel's limits, and a note if the clock stays within 1%.",
      fix: 'Run `fit` with the same `--via`.',
    },
    'via-bridge-clock': {
      severity: 'warning',
      cause: 'The bridge makes its LVDS clock from the DSI clock, and the host runs that faster than the pixels need.',
      fix: 'Measure the LVDS clock. If it is too fast, the cure is in the driver of the host or the bridge.',
    },
    'via-unknown': {
      severity: 'warning',
      cause: 'A fact about the panel or the board was not given, so it was assumed or its limit was not checked.',
      fix: 'Pass the option that the message names.',
    },
  },
)
