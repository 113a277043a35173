import { checkPanel } from '../check/check-panel.ts'
import { explainFit } from '../fit/explain.ts'
import { fitPanel } from '../fit/fit.ts'
import { parseRate } from '../fit/rate.ts'
import { toDescriptorFile } from '../formats/descriptor/write.ts'
import { PanelkitError, usageError } from '../panel/errors.ts'
import { isModule } from '../source/read-source.ts'
import { VIA_OPTIONS, viaOptions } from '../via/options.ts'
import { defineCommand } from './command.ts'
import { emit, note, noteFindings } from './output.ts'
import { loadPanels, named, noteReaderFindings, OUTPUT_OPTION, onlyReading, SOURCE_OPTIONS } from './sources.ts'

const { all: _, ...ONE_PANEL_OPTIONS } = SOURCE_OPTIONS

// A node that names only a compatible holds no timing, which would be easy to miss.
const NEXT_STEP = 'The new mode reaches Linux through "gen kernel", "gen driver", "patch" or "gen dts --generic".'

export const command = defineCommand({
  usage: 'SOURCE --clock RATE | --pll RATE | --via NAME [-o FILE]',
  operands: [1, 1],
  description:
    "Chooses one of the board's pixel clocks and adjusts the blanking, both within the panel's limits, to keep the refresh rate as near as it can. Writes a descriptor, and explains the change on standard error.",
  options: {
    clock: { value: 'RATE', multiple: true, help: 'a pixel clock that the board can make, such as 74.25MHz' },
    pll: { value: 'RATE', multiple: true, help: 'a parent clock that the board divides by a whole number' },
    'max-divider': { value: 'N', help: 'the largest divider of a --pll clock (the default is 1024)' },
    refresh: { value: 'HZ', help: "the refresh rate to aim for (the default is the panel's own)" },
    ...VIA_OPTIONS,
    ...ONE_PANEL_OPTIONS,
    ...OUTPUT_OPTION,
    yaml: { help: 'write YAML (the default where FILE ends in .yaml or .yml)' },
    force: { help: `continue even if the source has errors; also ${SOURCE_OPTIONS.force.help}` },
  },
  examples: [
    'panelkit fit auo,b154ew01-v4 --clock 74.25MHz',
    'panelkit fit auo,b154pw04-v6 --pll 1188MHz -o panel.yaml',
    'panelkit fit auo,b154ew01-v4 --via rpi4-dsi --via sn65dsi83',
    'panelkit fit auo,b089aw01-v2 --clock 50MHz --clock 65MHz | panelkit gen dts - --generic',
  ],
  async run([name = ''], values) {
    if (isModule(values.output ?? '')) throw usageError('fit writes JSON or YAML; name the file .json or .yaml')
    const options = {
      check: checkPanel,
      ...viaOptions(values),
      clocks: values.clock?.map(parseRate),
      plls: values.pll?.map(parseRate),
      maxDivider: values['max-divider'] === undefined ? undefined : Number(values['max-divider']),
      refresh: values.refresh === undefined ? undefined : Number(values.refresh.replace(/ *hz$/i, '')),
    }
    const source = await loadPanels(name, values)
    const reading = onlyReading(source, 'a fitted descriptor')
    if (noteReaderFindings(source) !== 0 && !values.force) {
      throw new PanelkitError('check-failed', 'nothing was written: fix the errors above, or pass --force')
    }
    const fit = fitPanel(reading.panel, options)
    const isYaml = values.yaml ?? /\.ya?ml$/i.test(values.output ?? '')
    const descriptor = await toDescriptorFile(fit.panel, { format: isYaml ? 'yaml' : 'json' })
    note([...explainFit(fit), NEXT_STEP])
    noteFindings(named(reading, fit.findings))
    emit(descriptor, values.output)
    return 0
  },
})
