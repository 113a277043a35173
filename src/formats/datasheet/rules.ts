import { declareRules } from '../../panel/rules.ts'

export const DATASHEET_RULES = declareRules(
  { title: 'Datasheets', see: 'datasheets.md' },
  {
    'datasheet-contradiction': {
      severity: ['warning', 'info'],
      cause:
        'Two figures of the sheet disagree, or one was misread. It is only a note if the output does not depend on it.',
      fix: 'Look at the place named, and `--set` the right value.',
    },
    'datasheet-edid-repaired': {
      severity: 'warning',
      cause: 'Cells of the EDID appendix disagree, and the majority was taken.',
      fix: 'None is needed if the checksum confirms it. `import` lists each byte.',
    },
    'datasheet-edid-incomplete': {
      severity: 'warning',
      cause: 'Bytes of the EDID appendix are lost, or its checksum fails.',
      fix: 'Give the PDF in place of text, or read the EDID from a panel.',
    },
    'datasheet-illegible': {
      severity: 'warning',
      cause: "Almost none of the PDF's text can be read, because it is a scan or its fonts have no Unicode map.",
      fix: 'Install OCR, which reads such a PDF whole, and compare each value with the sheet.',
    },
    'datasheet-repaired': {
      severity: 'warning',
      cause: 'A garbled figure looks like the value in the eDP standard, so that value was used.',
      fix: 'Compare it with the original.',
    },
    'datasheet-unassigned': {
      severity: ['warning', 'info'],
      cause: 'Rows of the power sequence have no proven meaning. It is only a note if the delays come from other rows.',
      fix: "Find them in the sheet's diagram, and assign them with the `--set` that the message gives.",
      see: 'power-sequence.md#answer-the-question',
    },
    'datasheet-no-sequence': {
      severity: 'warning',
      cause: 'No power sequence was found.',
      fix: "Take the delays from the sheet's diagram, and pass them with `--set delay.NAME=MS`.",
    },
    'datasheet-no-mode': {
      severity: 'warning',
      cause: 'There is no EDID, and the timing table is absent, incomplete or in doubt.',
      fix: 'Answer the question about the timing.',
    },
    'datasheet-spi-init': {
      severity: 'warning',
      cause: 'The panel has an SPI port, and stays dark until it is sent commands that its datasheet does not give.',
      fix: "Ask the panel's maker for the init code, and pass it with `--commands FILE`.",
    },
    'datasheet-tables': {
      severity: 'info',
      cause: 'The sheet has another set of timings.',
      fix: 'Check that the set that was read is the one that you need.',
    },
  },
)
