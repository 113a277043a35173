import { declareRules } from '../../panel/rules.ts'

export const FBDEV_RULES = declareRules(
  { title: 'U-Boot and frame-buffer modes', see: 'pasted-timings.md' },
  {
    'fb-pixclock': {
      severity: 'error',
      cause: '`pixclock` is the length of a pixel in picoseconds, and read so, it gives an impossible refresh rate.',
      fix: 'Write the value that the message gives, or use `KHZ2PICOS`.',
    },
    'fb-unread': {
      severity: 'warning',
      cause: 'A key, a flag or a whole mode was not read.',
      fix: 'Correct a misspelt name, or supply the value with `--set` or `--define`.',
    },
  },
)
