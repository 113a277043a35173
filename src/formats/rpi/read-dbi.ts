// The panel that the mipi-dbi-spi overlay describes, given its parameters.
import type { Finding } from '../../panel/finding.ts'
import type { Panel, Reading } from '../../panel/panel.ts'
import { COMPATIBLE, U16_MAX, U32_MAX } from '../../panel/schema/bounds.ts'
import type { Spi, SpiWiring } from '../../panel/spi/spi.ts'
import { type DbiWindow, modeFromWindow } from '../../panel/spi/window.ts'
import { present } from '../../support/present.ts'
import { DBI_COMPATIBLE, dbiResetSteps } from '../dbi-firmware/kernel-driver.ts'
import { DBI_OVERLAY, DBI_OVERLAY_SPEED, SPI_DEVICES, WINDOW_PARAMETERS } from './dbi-overlay.ts'
import {
  type Default,
  defaultsInferred,
  numberOf,
  OFF,
  type OverlayReader,
  type Parameters,
  PWM_PARAMETERS,
  SIZE_PARAMETERS,
  sizeIn,
} from './parameters.ts'
import { RPI_RULES } from './rules.ts'

const PINS = ['reset-gpio', 'dc-gpio', 'backlight-gpio']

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

function wiringIn(parameters: Parameters): SpiWiring {
  const device = [...parameters.keys()].findLast((name) => SPI_DEVICES.has(name)) ?? 'spi0-0'
  const [host, chipSelect] = device.split('-')
  const [reset, dc, backlight] = PINS.map((name) => numberOf(parameters, name)).map((line) =>
    line === undefined ? undefined : { controller: 'gpio', line, flags: 0 },
  )
  return present<SpiWiring>({ host, chipSelect: Number(chipSelect), reset, dc, backlight })
}

function dbiOverlayReading(parameters: Parameters, findings: Finding[]): Reading {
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
  ).flatMap(([name, path, value]): Default[] => (parameters.has(name) ? [] : [[`${name}=${value}`, path]]))
  const inferred = defaultsInferred(DBI_OVERLAY, defaults, findings)
  const panel = present<Panel>({
    compatible: firstCompatible(parameters, findings),
    connector: 'spi',
    spi: spiOf(parameters),
    size: sizeIn(parameters),
    modes: [mode],
    inferred,
  })
  return { panel, findings, wiring: wiringIn(parameters) }
}

export const DBI_READER: OverlayReader = {
  name: DBI_OVERLAY,
  used: [
    ...[...SPI_DEVICES.keys(), ...WINDOW_PARAMETERS.map(([name]) => name), ...SIZE_PARAMETERS, ...PINS],
    ...['compatible', 'speed', 'cpol', 'cpha', 'write-only', 'clock-frequency'],
  ],
  board: PWM_PARAMETERS,
  read: dbiOverlayReading,
}
