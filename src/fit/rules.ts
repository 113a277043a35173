import { declareRules } from '../panel/rules.ts'

export const FIT_RULES = declareRules(
  { title: 'Fitting a mode', see: 'fit.md' },
  {
    'fit-no-limit': {
      severity: 'warning',
      cause:
        'The clock or the refresh rate changed by more than 1%, and the source gives no limit in that direction. Or the rate is outside the range of an EDID.',
      fix: 'Look for the limit in the datasheet, and pass the `--set` that the message names.',
    },
    'fit-modes-dropped': {
      severity: 'warning',
      cause: 'The panel had several modes. The result has only the fitted one.',
      fix: 'None is needed.',
    },
    'fit-edp': {
      severity: 'warning',
      cause: 'panel-edp takes its mode from the EDID, and would ignore the fitted one.',
      fix: 'Pass `--override-edid-mode` to `gen kernel` or `patch`.',
    },
  },
)
