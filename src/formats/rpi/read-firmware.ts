// The mode that Raspberry Pi's firmware sends on each port, without the KMS driver.
import type { Finding } from '../../panel/finding.ts'
import type { Mode, Panel, Reading } from '../../panel/panel.ts'
import { present } from '../../support/present.ts'
import { OVERLAY } from './overlay.ts'
import { type ModeChoice, modeChoice } from './read-mode-number.ts'
import { readOutputFormat } from './read-output-format.ts'
import { customMode } from './read-timings.ts'
import { RPI_RULES } from './rules.ts'
import type { Setting } from './settings.ts'

/** The lines of one port. A key with no port is for port 0. */
class Port {
  readonly isDpi: boolean
  readonly choice: ModeChoice | undefined
  private readonly settings: readonly Setting[]
  private readonly name: string
  private readonly suffix: string

  constructor(settings: readonly Setting[], name: 'dpi' | 'hdmi', suffix = '') {
    this.settings = settings.filter(({ key }) => key.startsWith(name))
    this.name = name
    this.suffix = suffix
    this.isDpi = name === 'dpi'
    const mode = this.lines('mode').at(-1)
    this.choice = mode && modeChoice(this.lines('group').at(-1), mode)
  }

  lines(field: string): Setting[] {
    return this.settings.filter(({ key }) => key.replace(/:0$/, '') === `${this.name}_${field}${this.suffix}`)
  }
}

const hdmiPorts = (settings: readonly Setting[]) => [new Port(settings, 'hdmi'), new Port(settings, 'hdmi', ':1')]

function chosenMode(port: Port, timings: readonly Setting[], findings: Finding[]): [Setting, Mode] | undefined {
  const warn = (message: string, { line }: Setting) =>
    findings.push(RPI_RULES.finding('rpi-parameter', message, line.place))
  const [timing, number, { choice }] = [timings.at(-1), port.lines('mode').at(-1), port]
  if (number && choice?.is === 'standard') {
    if (choice.doubt) warn(choice.doubt, number)
    if (timing)
      warn(
        `${timing.key} has no effect, because ${number.key} selects ${choice.name}; group 2 with mode 87 selects this line`,
        timing,
      )
    return [number, choice.mode]
  }
  if (!timing) return undefined
  findings.push(...timing.line.repairs())
  const mode = customMode(timing, port.lines('output_format').length > 0, findings)
  if (timings.some((other) => other !== timing && other.filters.join() === timing.filters.join()))
    warn(`${timing.key} is given more than once, and panelkit read this last one`, timing)
  return [timing, mode]
}

function portReadings(port: Port, timings: readonly Setting[], used: Set<Setting>): Reading[] {
  const findings: Finding[] = []
  const [source, mode] = chosenMode(port, timings, findings) ?? []
  if (!source || !mode) return []
  const formats = port.isDpi ? port.lines('output_format') : []
  const numbers = port.choice && port.choice.is !== 'unread' ? [...port.lines('group'), ...port.lines('mode')] : []
  for (const setting of [...timings, ...numbers, ...formats]) used.add(setting)
  const aliases = [source.key]
  const setting = formats.at(-1)
  if (!setting)
    return [{ panel: present<Panel>({ connector: port.isDpi ? 'dpi' : undefined, modes: [mode] }), findings, aliases }]
  const { bus, parameters, onPin } = readOutputFormat(setting, findings)
  const flags = mode.flags?.map(onPin)
  const inferred = flags && {
    ...bus.inferred,
    'modes.0.flags':
      "bits 16 and 17 of dpi_output_format invert the mode's syncs, which are active high in a custom timing",
  }
  const panel = present<Panel>({
    connector: 'dpi',
    ...bus,
    modes: [present({ ...mode, flags })],
    ...(inferred && { inferred }),
  })
  return [{ panel, findings, aliases, rpiExtras: { overlay: OVERLAY, parameters } }]
}

/** The DPI port's panel, and the custom timings of the HDMI ports. Adds the lines that it reads to `used`. */
export function firmwareReadings(settings: readonly Setting[], used: Set<Setting>, hasOverlay: boolean): Reading[] {
  const dpi = new Port(settings, 'dpi')
  const [hdmi, ...others] = hdmiPorts(settings) as [Port, Port]
  const isOn = settings.findLast(({ key }) => key === 'enable_dpi_lcd')?.value === '1' || dpi.choice?.is === 'custom'
  const isForHdmi = dpi.choice?.is === 'standard' && hdmi.choice?.is === 'custom'
  // Old firmware takes the timing of a DPI panel from hdmi_timings.
  const isOldDpi = isOn && !isForHdmi && dpi.lines('timings').length === 0
  const timings = (isOldDpi ? hdmi : dpi).lines('timings')
  return [
    // A mode number beside an overlay is left over from before it.
    ...(hasOverlay && timings.length === 0 ? [] : portReadings(dpi, timings, used)),
    ...(isOldDpi ? others : [hdmi, ...others])
      .filter((port) => port.lines('timings').length > 0)
      .flatMap((port) => portReadings(port, port.lines('timings'), used)),
  ]
}

export const hdmiModeReadings = (settings: readonly Setting[], used: Set<Setting>): Reading[] =>
  hdmiPorts(settings).flatMap((port) => portReadings(port, [], used))

/** For a file that gave no panel: what stands in the way, if it asks the firmware for a mode. */
export function whyNoFirmwareMode(settings: readonly Setting[]): string | undefined {
  const cvt = settings.findLast(({ key }) => key.includes('_cvt'))
  if (cvt) {
    const given = cvt.value.match(/\d{1,5}/g) ?? ['WIDTH', 'HEIGHT', 'HZ']
    // The seventh figure asks for reduced blanking.
    const figures = `${given[6] === '1' ? '-r ' : ''}${given.slice(0, 3).join(' ')}`
    return `line ${cvt.line.number}: ${cvt.key} gives no porches, because the firmware calculates them; paste the output of kmsprint, or of "cvt ${figures}"`
  }
  for (const port of [new Port(settings, 'dpi'), ...hdmiPorts(settings)])
    if (port.choice && port.choice.is !== 'standard')
      return `line ${port.lines('mode').at(-1)?.line.number}: ${port.choice.reason}`
  return undefined
}
