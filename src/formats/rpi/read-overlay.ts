// The panel that the vc4-kms-dpi-generic overlay describes, given its parameters.
import type { BusFlag, TimingFlag } from '../../panel/constants.ts'
import type { Finding } from '../../panel/finding.ts'
import { fixedEntry } from '../../panel/mode.ts'
import type { Panel, Reading, Timing } from '../../panel/panel.ts'
import { U16_MAX, U32_MAX } from '../../panel/schema/bounds.ts'
import { present } from '../../support/present.ts'
import { POLARITIES } from '../devicetree/timing-properties.ts'
import type { PastedLine } from '../modeline/paste.ts'
import { DEFAULT_FORMAT, FIGURE_PARAMETERS, INVERT_PARAMETERS, OVERLAY, RPI_FORMATS } from './overlay.ts'
import { RPI_RULES } from './rules.ts'

/** Each parameter with its last value, in the order in which the firmware applies them. */
export type Parameters = Map<string, { line: PastedLine; value: string | undefined }>

export const OFF = /^(?:0|off|false|no|n)$/i

const PANEL_PARAMETERS = new Set([
  ...FIGURE_PARAMETERS.map(([name]) => name),
  ...INVERT_PARAMETERS.values(),
  ...RPI_FORMATS.flatMap(({ parameter }) => parameter ?? []),
  ...['bus-format', 'interlaced', 'width-mm', 'height-mm'],
])

/** Whether a parameter describes the panel. The others, such as backlight-gpio, describe the board. */
export const isPanelParameter = (name: string): boolean => PANEL_PARAMETERS.has(name)

export function numberOf(parameters: Parameters, name: string, max = U16_MAX): number | undefined {
  const given = parameters.get(name)
  return given?.line.figure(name, given.value, max)
}

function polaritiesOf(parameters: Parameters, findings: Finding[]): { flags: TimingFlag[]; busFlags: BusFlag[] } {
  const pairs = POLARITIES.map(({ property, flags, busFlags }) => {
    // The kernel drives the syncs on the edge of the pixel data.
    const name = INVERT_PARAMETERS.get(property) ?? 'pixclk-invert'
    const given = parameters.get(name)
    if (given && OFF.test(given.value ?? '') && INVERT_PARAMETERS.has(property)) {
      const message = `${name} inverts the signal whatever its value; to leave the signal as it is, remove the parameter`
      findings.push(RPI_RULES.finding('rpi-parameter', message, given.line.place))
    }
    const value = given ? 0 : 1
    return { flag: flags[value], busFlag: busFlags?.[value] }
  })
  return { flags: pairs.map(({ flag }) => flag), busFlags: pairs.flatMap(({ busFlag }) => busFlag ?? []) }
}

function formatOf(parameters: Parameters, findings: Finding[]): Panel {
  let format: typeof DEFAULT_FORMAT | undefined = DEFAULT_FORMAT
  for (const [name, { line, value }] of parameters) {
    const named = RPI_FORMATS.find(({ parameter }) => parameter === name)
    if (named) format = named
    if (name !== 'bus-format') continue
    format = RPI_FORMATS.find(({ code }) => code === line.figure(name, value))
    if (!format)
      findings.push(
        RPI_RULES.finding(
          'rpi-parameter',
          `unknown bus-format ${value}; supply it with --set busFormat=NAME`,
          line.place,
        ),
      )
  }
  return { bpc: format?.bpc, busFormat: format?.busFormat }
}

export function overlayReading(parameters: Parameters, findings: Finding[]): Reading {
  const figures = FIGURE_PARAMETERS.map(([name, field, usual]) => {
    const value = numberOf(parameters, name, field === 'pixelclock' ? U32_MAX : U16_MAX)
    return { name, field, entry: fixedEntry(value ?? usual), isDefault: value === undefined }
  })
  const { flags, busFlags } = polaritiesOf(parameters, findings)
  const interlaced = parameters.get('interlaced')
  if (interlaced && !OFF.test(interlaced.value ?? '')) flags.push('INTERLACED')
  const defaults = figures.filter(({ isDefault }) => isDefault)
  if (defaults.length > 0) {
    const values = defaults.map(({ name, entry }) => `${name}=${entry.typ}`).join(', ')
    const message = `the file leaves some figures to the overlay's defaults (${values}); check them against the datasheet`
    findings.push(RPI_RULES.finding('rpi-defaults', message))
  }
  const inferred = defaults.map(({ field }) => [`timings.0.${field}`, `the default of the ${OVERLAY} overlay`])
  const [width, height] = [numberOf(parameters, 'width-mm'), numberOf(parameters, 'height-mm')]
  const panel = present<Panel>({
    connector: 'dpi',
    ...formatOf(parameters, findings),
    busFlags,
    size: width && height ? { width, height } : undefined,
    timings: [{ ...Object.fromEntries(figures.map(({ field, entry }) => [field, entry])), flags } as Timing],
    inferred: inferred.length > 0 ? Object.fromEntries(inferred) : undefined,
  })
  return { panel, findings }
}
