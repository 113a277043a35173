import { declareRules } from '../../panel/rules.ts'

export const INIT_RULES = declareRules(
  { title: 'Init code', see: 'init-code.md' },
  {
    'init-length': {
      severity: 'error',
      cause: 'A length, a data type or a name such as `Write_3P` disagrees with the bytes.',
      fix: 'Correct whichever is wrong.',
    },
    'init-unknown-macro': {
      severity: 'error',
      cause: 'A value is a variable, or a macro that the file does not define for certain.',
      fix: 'Write the number, or pass `--define`.',
    },
    'init-unknown-call': {
      severity: 'error',
      cause: 'What a function sends is not known.',
      fix: 'Write out its commands, or remove the call.',
    },
    'init-conditional': {
      severity: 'error',
      cause: 'A command or a wait depends on `#ifdef`, `if` or a loop.',
      fix: 'Pass `--define` or `--undefine`, or keep only the lines for your panel.',
    },
    'init-wait': {
      severity: 'error',
      cause: 'A wait counts ticks or frames, its unit is not clear, or a number may be a wait or a byte.',
      fix: 'Write `delay_ms(N)`.',
    },
    'init-value': {
      severity: 'error',
      cause:
        'A value has more than 8 bits, a value could be either decimal or hex, or a data type is not that of a write.',
      fix: 'Write each byte with `0x`. For wider values, ask the maker for the DSI version of the code.',
    },
    'init-reset': {
      severity: 'error',
      cause: 'The reset pin changes after the first command.',
      fix: 'Remove the line if the panel does not need it.',
    },
    'init-unreadable': {
      severity: 'error',
      cause: 'A line looks like a command or a wait, but panelkit does not know its form.',
      fix: 'Write it as a line of hex, or as a comment.',
    },
    'init-several-sequences': {
      severity: 'error',
      cause: 'More than one table or function may be the start-up.',
      fix: 'Pass `--commands FILE:NAME`.',
    },
    'init-not-run': {
      severity: 'warning',
      cause: 'The commands of a driver were inferred from its text, so packet types, waits and pins may be wrong.',
      fix: 'Compare them with the code.',
    },
    'init-layout': {
      severity: ['info', 'warning'],
      cause:
        'panelkit inferred how the numbers of a line are to be read or sent. It is a warning if only a few lines show that layout.',
      fix: 'Compare it with the file.',
    },
    'init-mode': {
      severity: 'warning',
      cause:
        'The init code states a mode. It was read from the names of its figures, or it is left out because one is missing or not certain.',
      fix: 'Compare it with the datasheet. Give a missing figure with `--define`, as in `--define FPS=60`.',
    },
    'init-lanes': {
      severity: 'warning',
      cause: 'The lanes that the init code states are not certain, or they differ from those of SOURCE.',
      fix: 'Set `dsi.lanes` from the datasheet.',
    },
    'init-skipped': {
      severity: 'warning',
      cause: 'Calls that set up the board or read the panel, or lines of prose, are left out.',
      fix: 'Add any supply to `dsi.supplies`.',
    },
    'init-unused': {
      severity: 'warning',
      cause: 'Other tables or functions hold commands. If the display is never turned on, the driver needs `--force`.',
      fix: 'List them, as in `--commands FILE:NAME,NAME`.',
    },
    'init-no-display-on': {
      severity: 'warning',
      cause: 'The init code never turns the display on, or never leaves sleep mode.',
      fix: "Add the commands that the maker's program sends elsewhere.",
    },
    'init-no-wait': {
      severity: 'warning',
      cause: 'No wait follows sleep out, and most panels need 120 ms.',
      fix: 'Add the wait as `delay_ms(N)`.',
    },
    'init-no-reset': {
      severity: 'warning',
      cause: 'Neither the source nor the code has a reset pulse.',
      fix: 'Set `dsi.reset` from the datasheet.',
    },
    'init-replaces-mode-commands': {
      severity: 'warning',
      cause: 'SOURCE had different commands for some modes, and the init code replaces them.',
      fix: 'Remove the modes that the code does not suit.',
    },
    'init-replaces-switches': {
      severity: 'warning',
      cause: 'SOURCE had steps that move pins or supplies, and the init code replaces them.',
      fix: 'Add those steps again.',
    },
    'init-library': {
      severity: 'warning',
      cause:
        'Arduino_GFX or CircuitPython does something that the file does not show, or that a descriptor cannot hold.',
      fix: 'Follow the message.',
      see: 'spi.md',
    },
    'commands-bus': {
      severity: 'warning',
      cause: 'Nothing shows whether the commands go over DSI or SPI, or they are DSI commands for an SPI panel.',
      fix: "Say which it is with `--set connector=NAME`, or get the panel's own code.",
      see: 'spi.md',
    },
    'init-only-commands': {
      severity: 'warning',
      cause: 'The init code is the SOURCE, and it does not describe a whole panel.',
      fix: 'Pass it with `--commands`, and give a datasheet, a descriptor or a device tree as SOURCE.',
    },
  },
)
