import { listPanels } from '../catalog/index.ts'
import { CONNECTOR_LABELS } from '../panel/constants.ts'
import { usageError } from '../panel/errors.ts'
import { hasErrors } from '../panel/finding.ts'
import { modeLabel, preferredFirst } from '../panel/mode.ts'
import type { Panel, Source } from '../panel/panel.ts'
import { readingName } from '../panel/reading-name.ts'
import { ADDRESS_BITS, dbiRegistersOf } from '../panel/spi/registers.ts'
import { table } from '../support/table.ts'
import { defineCommand } from './command.ts'
import { noteFindings, print, printJson } from './output.ts'
import { JSON_OPTION, loadPanels, SOURCE_OPTIONS } from './sources.ts'

/** The size of a DBI panel as its chip counts it, if its address mode exchanges the rows and the columns. */
function unturnedSize({ connector, spi, modes: [mode] = [] }: Panel): string | undefined {
  const isTurned = connector === 'spi' && dbiRegistersOf(spi).addressMode & ADDRESS_BITS.MV
  return isTurned && mode && mode.hdisplay !== mode.vdisplay ? `${mode.vdisplay}x${mode.hdisplay}` : undefined
}

export const command = defineCommand({
  usage: '[SOURCE]',
  operands: [0, 1],
  questionTopics: [],
  description: 'Lists the catalog, or the panels in a source that holds several.',
  options: { ...SOURCE_OPTIONS, ...JSON_OPTION },
  examples: ['panelkit list', 'panelkit list linux/drivers/gpu/drm/panel/panel-simple.c'],
  async run([name], values) {
    if (name === undefined && (values.panel || values.set || values.commands))
      throw usageError('--commands, --panel and --set need a SOURCE')
    const source: Source =
      name === undefined
        ? { readings: listPanels().map((panel) => ({ panel, findings: [] })), findings: [] }
        : await loadPanels(name, values, { allByDefault: true, withoutCommands: !values.set && !values.commands })
    noteFindings(source.findings)
    const rows = source.readings.map((reading) => {
      const { compatible, model, connector, size } = reading.panel
      return {
        panel: readingName(reading),
        compatible,
        model,
        connector,
        size,
        modes: preferredFirst(reading.panel).map(modeLabel),
        unturned: unturnedSize(reading.panel),
      }
    })
    if (values.json) printJson(rows)
    else {
      print(
        table(
          rows.map(({ panel, model, connector, size, modes, unturned }) => [
            panel,
            model ?? '',
            connector ? CONNECTOR_LABELS[connector] : '',
            size ? `${Math.round(size.width)} × ${Math.round(size.height)} mm` : '',
            `${unturned ? `${unturned}, turned to ` : ''}${modes.join(', ')}`,
          ]),
        ),
      )
    }
    return hasErrors(source.findings) ? 1 : 0
  },
})
