// The panel that the vc4-kms-dpi-generic overlay describes, given its parameters.
import type { BusFlag, TimingFlag } from '../../panel/constants.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import { POLARITIES } from '../devicetree/timing-properties.ts'
import {
  DEFAULT_FORMAT,
  FIGURE_PARAMETERS,
  formatInOrder,
  INVERT_PARAMETERS,
  OVERLAY,
  RGB_ORDERS,
  RPI_FORMATS,
  type RpiFormat,
} from './overlay.ts'
import {
  defaultsInferred,
  OFF,
  type OverlayReader,
  type Parameters,
  PWM_PARAMETERS,
  SIZE_PARAMETERS,
  sizeIn,
  timingIn,
} from './parameters.ts'
import { RPI_RULES } from './rules.ts'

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

/** `kept` are the parameters that say what the bus format does not. */
function coloursIn(parameters: Parameters, findings: Finding[]): { format?: RpiFormat; kept: string[] } {
  const warn = (name: string, message: string) =>
    findings.push(RPI_RULES.finding('rpi-parameter', message, parameters.get(name)?.line.place))
  let format: RpiFormat | undefined = DEFAULT_FORMAT
  for (const [name, { line, value }] of parameters) {
    if (name === 'bus-format') format = RPI_FORMATS.find(({ code }) => code === line.figure(name, value))
    else format = RPI_FORMATS.find(({ parameter }) => parameter === name) ?? format
  }
  const order = parameters.has('rgb-order') ? (parameters.get('rgb-order')?.value ?? '') : undefined
  const kept = order === undefined ? [] : [`rgb-order=${order}`]
  if (!format) {
    const code = parameters.get('bus-format')?.value
    warn('bus-format', `unknown bus-format ${code}; supply it with --set busFormat=NAME`)
    return { kept: [`bus-format=${code}`, ...kept] }
  }
  if (order === undefined) return { format, kept }
  if (!RGB_ORDERS.includes(order)) {
    warn('rgb-order', `the kernel ignores rgb-order=${order.slice(0, 20)}; write one of ${RGB_ORDERS.join(', ')}`)
    return { format, kept }
  }
  const ordered = formatInOrder(format, order)
  if (ordered) return { format: ordered, kept }
  warn(
    'rgb-order',
    `no bus format of the kernel has rgb-order=${order} on these pins, so only "gen rpi" keeps the format`,
  )
  return { kept: [format.parameter ?? [], kept].flat() }
}

export const DPI_READER: OverlayReader = {
  name: OVERLAY,
  used: [
    ...FIGURE_PARAMETERS.map(([name]) => name),
    ...INVERT_PARAMETERS.values(),
    ...RPI_FORMATS.flatMap(({ parameter }) => parameter ?? []),
    ...['bus-format', 'rgb-order', 'interlaced', ...SIZE_PARAMETERS],
  ],
  board: ['rotate', 'backlight-gpio', ...PWM_PARAMETERS],
  read(parameters, findings) {
    const [timing, defaults] = timingIn(parameters)
    const { flags, busFlags } = polaritiesOf(parameters, findings)
    const interlaced = parameters.get('interlaced')
    if (interlaced && !OFF.test(interlaced.value ?? '')) flags.push('INTERLACED')
    const inferred = defaultsInferred(OVERLAY, defaults, findings)
    const { format, kept } = coloursIn(parameters, findings)
    const panel = present<Panel>({
      connector: 'dpi',
      bpc: format?.bpc,
      busFormat: format?.busFormat,
      busFlags,
      size: sizeIn(parameters),
      timings: [{ ...timing, flags }],
      inferred,
    })
    return { panel, findings, rpiExtras: { parameters: kept } }
  },
}
