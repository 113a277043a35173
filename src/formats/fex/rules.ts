import { declareRules } from '../../panel/rules.ts'

export const FEX_RULES = declareRules(
  { title: "Allwinner's FEX files and lcd0 nodes", see: 'device-tree.md#allwinners-lcd0-node-and-fex' },
  {
    'lcd-bad-timing': {
      severity: ['error', 'warning'],
      cause: 'A figure is missing, or the figures do not add up. It is a warning if another screen can be read.',
      fix: 'Fix the keys that the message names. Each back porch includes its sync pulse.',
    },
    'lcd-vertical-total': {
      severity: 'warning',
      cause:
        'The A10, A13 and A20 take `lcd_vt` as twice the total, and the keys do not show that the file is for one of them, or the value is too small for that.',
      fix: 'Check the refresh rate, and pass the `--set` flag in the message if it is wrong.',
    },
    'lcd-unread-key': {
      severity: 'warning',
      cause: 'Keys have no effect on the descriptor and are not known to be harmless, or a key has two values.',
      fix: 'Fix a misspelt name. If the others matter, carry them over by hand.',
    },
    'lcd-driver-commands': {
      severity: 'warning',
      cause: "A DSI panel's commands and reset are in the C file that `lcd_driver_name` names.",
      fix: 'Pass that file with `--commands`.',
    },
    'lcd-unused': {
      severity: 'info',
      cause: '`lcd_used` is 0. In a FEX file that uses another screen, this one is left out.',
      fix: 'If you mean this screen, set `lcd_used` to 1.',
    },
  },
)
