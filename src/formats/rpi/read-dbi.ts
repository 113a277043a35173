// The panel that the mipi-dbi-spi overlay describes, given its parameters.
import type { Finding } from '../../panel/finding.ts'
import type { Panel, Reading } from '../../panel/panel.ts'
import { COMPATIBLE, U16_MAX, U32_MAX } from '../../panel/schema/bounds.ts'
import type { Spi } from '../../panel/spi/spi.ts'
import { type DbiWindow, modeFromWindow } from '../../panel/spi/window.ts'
import { present } from '../../support/present.ts'
import { DBI_COMPATIBLE, dbiResetSteps } from '../dbi-firmware/kernel-driver.ts'
import { DBI_OVERLAY, DBI_OVERLAY_SPEED, SPI_DEVICES, WINDOW_PARAMETERS } from './dbi-overlay.ts'
import { numberOf, OFF, type Parameters } from './read-overlay.ts'
import { RPI_RULES } from './rules.ts'

const KNOWN = new Set([
  ...SPI_DEVICES.keys(),
  ...WINDOW_PARAMETERS.map(([name]) => name),
  ...['compatible', 'speed', 'cpol', 'cpha', 'write-only', 'clock-frequency', 'width-mm', 'height-mm'],
  ...['reset-gpio', 'dc-gpio', 'backlight-gpio', 'backlight-def-brightness'],
  ...['backlight-pwm', 'backlight-pwm-chan', 'backlight-pwm-gpio', 'backlight-pwm-func'],
])

function firstCompatible(parameters: Parameters, findings: Finding[]): string | undefined {
  const given = parameters.get('compatible')
  if (!given) return undefined
  const names = (given.value ?? '').split('\\0')
  if (!names.includes(DBI_COMPATIBLE)) {
    const message = `no driver will bind unless the compatible ends with \\0${DBI_COMPATIBLE}, and has no comma`
    findings.push(RPI_RULES.finding('rpi-parameter', message, given.line.place))
  }
  return names.slice(0, 1).find((name) => COMPATIBLE.test(name) && name.length <= 128)
}

function spiOf(parameters: Parameters): Spi {
  const isOn = (name: string) => parameters.has(name) && !OFF.test(parameters.get(name)?.value ?? '')
  return present<Spi>({
    bus: parameters.has('dc-gpio') ? '4-wire' : '3-wire',
    mode: 2 * Number(isOn('cpol')) + Number(isOn('cpha')),
    maxFrequency: (numberOf(parameters, 'speed', U32_MAX) ?? DBI_OVERLAY_SPEED) || undefined,
    writeOnly: isOn('write-only') || undefined,
    reset: parameters.has('reset-gpio') ? dbiResetSteps() : undefined,
  })
}

export function dbiOverlayReading(parameters: Parameters, findings: Finding[]): Reading {
  for (const [name, { line }] of [...parameters].filter(([name]) => !KNOWN.has(name)).slice(0, 10)) {
    const message = `panelkit knows no parameter "${name.slice(0, 40)}" of the ${DBI_OVERLAY} overlay, and left it out`
    findings.push(RPI_RULES.finding('rpi-parameter', message, line.place))
  }
  const window: DbiWindow = { width: 0, height: 0 }
  for (const [name, field, usual] of WINDOW_PARAMETERS) window[field] = numberOf(parameters, name) ?? usual
  const mode = {
    ...modeFromWindow(window),
    clock: Math.round((numberOf(parameters, 'clock-frequency', U32_MAX) ?? 0) / 1000),
  }
  const offset = parameters.get(mode.htotal > U16_MAX ? 'x-offset' : 'y-offset')
  if (offset && Math.max(mode.htotal, mode.vtotal) > U16_MAX)
    throw offset.line.error(`the size and the offset add up to more than ${U16_MAX}`)
  const defaults = (
    [
      ['width', 'modes.0.hdisplay', window.width],
      ['height', 'modes.0.vdisplay', window.height],
      ['speed', 'spi.maxFrequency', DBI_OVERLAY_SPEED],
    ] as const
  ).filter(([name]) => !parameters.has(name))
  if (defaults.length > 0) {
    const values = defaults.map(([name, , value]) => `${name}=${value}`).join(', ')
    const message = `the file leaves some figures to the overlay's defaults (${values}); check them against the datasheet`
    findings.push(RPI_RULES.finding('rpi-defaults', message))
  }
  const inferred = defaults.map(([, path]) => [path, `the default of the ${DBI_OVERLAY} overlay`])
  const [width, height] = [numberOf(parameters, 'width-mm'), numberOf(parameters, 'height-mm')]
  const panel = present<Panel>({
    compatible: firstCompatible(parameters, findings),
    connector: 'spi',
    spi: spiOf(parameters),
    size: width && height ? { width, height } : undefined,
    modes: [mode],
    inferred: inferred.length > 0 ? Object.fromEntries(inferred) : undefined,
  })
  return { panel, findings }
}
