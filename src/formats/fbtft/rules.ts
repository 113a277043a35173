import { declareRules } from '../../panel/rules.ts'

export const FBTFT_RULES = declareRules(
  { title: 'fbtft', see: 'spi.md' },
  {
    'fbtft-no-init': {
      severity: 'warning',
      cause: "The overlay has no `init`, so fbtft sends its chip driver's own commands, which panelkit does not have.",
      fix: "Pass the maker's init code with `--commands`.",
    },
    'fbtft-unsupported': {
      severity: ['error', 'warning'],
      cause: 'panel-mipi-dbi cannot drive this chip or this bus. It is a warning if the tree has another panel.',
      fix: 'Keep fbtft, or use the driver that the message names.',
    },
    'fbtft-key': {
      severity: 'warning',
      cause: 'A property or a parameter is not known, or may not mean what it seems to.',
      fix: 'Correct or remove it.',
    },
    'fbtft-loss': {
      severity: 'warning',
      cause: 'Something that fbtft does is not carried over.',
      fix: 'Follow the message.',
    },
  },
)
