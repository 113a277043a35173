import { declareRules } from '../../panel/rules.ts'

export const DBI_RULES = declareRules(
  { title: 'panel-mipi-dbi', see: 'spi.md' },
  {
    'dbi-loss': {
      severity: 'warning',
      cause: 'panel-mipi-dbi has a fixed reset, two supplies and no commands for stopping, and the panel has more.',
      fix: "Check the datasheet. Put a supply's wait in its regulator's node, and hold a further pin with a GPIO hog.",
    },
    'dbi-reset-level': {
      severity: 'warning',
      cause: 'panel-mipi-dbi resets with a logical 0, so a line that is marked active low holds the panel in reset.',
      fix: 'End `--reset-gpio` with 0, unless the board inverts the line.',
    },
    'dbi-only-commands': {
      severity: 'warning',
      cause: "A commands file does not give the panel's size or its kind of SPI.",
      fix: 'Give the node or config.txt as SOURCE, and this file with `--commands`.',
    },
  },
)
