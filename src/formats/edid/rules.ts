import { type Collector, declareRules } from '../../panel/rules.ts'

export const EDID_RULES = declareRules(
  { title: 'EDIDs', see: 'edid.md' },
  {
    'edid-checksum': {
      severity: 'warning',
      cause: "A block's checksum is wrong. The modes are still read.",
      fix: 'Read the EDID again, and compare its figures with the datasheet. `gen edid` repairs it.',
    },
    'edid-header': {
      severity: 'warning',
      cause: 'Up to two header bytes are wrong. The modes are still read.',
      fix: 'Read the EDID again, and compare its figures with the datasheet. `gen edid` repairs it.',
    },
    'edid-extension': {
      severity: ['warning', 'info'],
      cause: 'A declared block is missing or broken, or bytes follow the last one (a note).',
      fix: 'Dump all the blocks.',
    },
    'edid-timing': {
      severity: 'warning',
      cause:
        'A timing is not a real mode and was left out, or its sync ends past the total and was cut. The kernel does the same.',
      fix: 'None is needed, unless it is the mode that you want.',
    },
    'edid-size': {
      severity: 'warning',
      cause: 'The size in mm and the size in cm disagree.',
      fix: 'Measure the panel, and pass `--set size.width=MM --set size.height=MM`.',
    },
    'edid-conformance': {
      severity: 'info',
      cause: 'A field does not follow the standard. Most laptop panels have such a field.',
      fix: 'None is needed.',
    },
    'edid-edit': {
      severity: ['info', 'warning'],
      cause:
        'This says what `gen edid` changed, or warns of a rounded clock, a missing block, a wider refresh range, or a timing that is outside the range limits or needs Linux 5.18.',
      fix: 'Check that the change is what you meant.',
    },
    'edid-new': {
      severity: ['info', 'warning'],
      cause: 'A new EDID had to round or fill in a value.',
      fix: 'Follow the message, which names the option to pass.',
    },
  },
)

export type EdidCollector = Collector<typeof EDID_RULES>
