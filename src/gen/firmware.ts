import { dbiFirmwareStem, rpiFirmwareStem } from '../formats/dbi-firmware/kernel-driver.ts'
import { toDbiFirmware } from '../formats/dbi-firmware/write.ts'
import { defineFormat } from './format.ts'

export const format = defineFormat({
  usage: 'SOURCE -o FILE.bin',
  // The file holds only commands, and the check says if those are missing.
  questionTopics: [],
  description:
    'Writes the commands file that panel-mipi-dbi loads for a DBI panel, and says what to name it in /lib/firmware. "panelkit gen dts" writes the node.\nOn a terminal, the file is printed in hex.',
  options: {},
  examples: [
    'panelkit gen firmware panel.yaml -o panel.bin',
    'panelkit gen firmware board.dts --commands commands.txt -o panel.bin',
  ],
  binary: true,
  checks: () => ({ topics: ['bus'] }),
  needlessChecks: ['spi-bus'],
  what: 'a firmware file',
  write({ panel }, _, { note }) {
    // The check has named what the driver cannot do.
    const bytes = toDbiFirmware(panel)
    const [stem, onRpi] = [dbiFirmwareStem(panel), rpiFirmwareStem(panel)]
    const other = onRpi === stem ? '' : `, or as ${onRpi}.bin for the lines of "panelkit gen rpi"`
    const rule = panel.compatible ? '' : `; its name must be the node's first compatible, with .bin`
    note(`install the file as /lib/firmware/${stem}.bin${other}${rule}`)
    return bytes
  },
})
