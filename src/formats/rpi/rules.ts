import { declareRules } from '../../panel/rules.ts'

export const RPI_RULES = declareRules(
  { title: 'Raspberry Pi', see: 'pasted-timings.md' },
  {
    'rpi-polarity': {
      severity: 'warning',
      cause: "Raspberry Pi's manual does not say which level the firmware gives a sync or DE, so it was not read.",
      fix: "Give the datasheet's, as in `--set modes.0.flags=NHSYNC,NVSYNC`.",
    },
    'rpi-defaults': {
      severity: 'warning',
      cause: "The file leaves a figure to the overlay's default. The value is marked as inferred.",
      fix: 'Check it against the datasheet.',
    },
    'rpi-parameter': {
      severity: 'warning',
      cause:
        'A line is too long for the firmware, is repeated, does not reach the overlay, or has a value that a descriptor cannot hold.',
      fix: 'Follow the message.',
    },
    'rpi-key': {
      severity: 'warning',
      cause: 'A key, an overlay or a parameter is not known, or has no place in a descriptor. Only `gen rpi` keeps it.',
      fix: 'Correct a misspelt name. For other output, carry the setting over by hand.',
    },
    'rpi-assumed': {
      severity: 'warning',
      cause: "The bus format, a polarity, an SPI setting or the size is not known, so the overlay's default applies.",
      fix: 'Pass the `--set` flags that the message gives.',
    },
    'rpi-loss': {
      severity: 'warning',
      cause:
        "The overlay cannot hold a second mode, a rare flag, or the panel's delays or supplies; or a reset or backlight pin is not wired.",
      fix: 'If they matter, follow the message.',
    },
  },
)
