import { CONNECTOR_LABELS } from '../../panel/constants.ts'
import { SIMPLE_DELAYS, withDerivedDelays } from '../../panel/delays.ts'
import { PanelkitError, setFlags, usageError } from '../../panel/errors.ts'
import { modeFromTiming, modeLabel } from '../../panel/mode.ts'
import type { Panel, Timing } from '../../panel/panel.ts'
import type { Collector } from '../../panel/rules.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { refuseSpiPanel } from '../../panel/spi/refusal.ts'
import { type GenericTiming, genericTiming } from '../devicetree/write/timing.ts'
import type { RpiConfigOptions } from './options.ts'
import {
  DEFAULT_FORMAT,
  FIGURE_PARAMETERS,
  INVERT_PARAMETERS,
  OVERLAY,
  RPI_FORMATS,
  type RpiFormat,
} from './overlay.ts'
import { RPI_RULES } from './rules.ts'
import { toRpiDbiConfig } from './write-dbi.ts'

export type { RpiConfigOptions }

/** What the overlay does with a signal whose polarity is not known. */
const UNKNOWN_POLARITIES = {
  'hsync-active': 'HSYNC is active high',
  'vsync-active': 'VSYNC is active high',
  'de-active': 'DE is active high',
  'pixelclk-active': "the data changes on the clock's rising edge",
}
const BUS_FLAG_EXAMPLE = 'busFlags=DE_HIGH,PIXDATA_SAMPLE_POSEDGE'

function requireDpi({ connector = 'dpi' }: Panel): void {
  if (connector === 'dpi') return
  const bridge = `if a converter sits between the Pi and the panel, describe its input with ${setFlags('connector=dpi', 'busFormat=NAME')}`
  throw new PanelkitError(
    'unsupported',
    `the ${OVERLAY} overlay drives parallel RGB (DPI) panels, and this one is ${CONNECTOR_LABELS[connector]}; use "panelkit gen dts", or, ${bridge}`,
  )
}

function formatOf({ busFormat }: Panel, warn: Collector<typeof RPI_RULES>): RpiFormat {
  const format = RPI_FORMATS.find((format) => format.busFormat === busFormat)
  if (format) return format
  const fix = `give the format that matches the wiring with ${setFlags('busFormat=NAME')}: ${RPI_FORMATS.map(({ busFormat }) => busFormat).join(', ')}`
  if (busFormat) throw new PanelkitError('unsupported', `the Pi cannot send the bus format ${busFormat}; ${fix}`)
  warn('rpi-assumed', `the bus format is not known, so the Pi sends RGB666 on GPIOs 0 to 21; ${fix}`)
  return DEFAULT_FORMAT
}

function figureParameters(timing: Timing): string[] {
  return FIGURE_PARAMETERS.map(([name, field]) => {
    const { typ } = timing[field]
    if (typ >= 0 && typ <= U32_MAX) return `${name}=${typ}`
    throw new PanelkitError('out-of-range', `${name} would be ${typ}, which the overlay cannot hold; correct the mode`)
  })
}

function polarityParameters(panel: Panel, { polarities }: GenericTiming, warn: Collector<typeof RPI_RULES>): string[] {
  const unknown = Object.entries(UNKNOWN_POLARITIES).filter(([property]) => !polarities.has(property))
  if (unknown.length > 0) {
    const syncs = panel.timings?.length ? 'timings.0.flags=HSYNC_LOW,VSYNC_LOW' : 'modes.0.flags=NHSYNC,NVSYNC'
    const settings = new Set(unknown.map(([property]) => (property.includes('sync') ? syncs : BUS_FLAG_EXAMPLE)))
    const outcomes = unknown.map(([, outcome]) => outcome).join(', ')
    warn(
      'rpi-assumed',
      `some polarities are not known, so the overlay's defaults apply (${outcomes}); give the datasheet's, as in ${setFlags(...settings)}`,
    )
  }
  return [...INVERT_PARAMETERS].filter(([property]) => polarities.get(property) === 0).map(([, name]) => name)
}

function sizeParameters({ size }: Panel, warn: Collector<typeof RPI_RULES>): string[] {
  if (size) return [`width-mm=${Math.round(size.width)}`, `height-mm=${Math.round(size.height)}`]
  warn(
    'rpi-assumed',
    `the size is not known, so the overlay reports 154 × 83 mm; supply it with ${setFlags('size.width=MM', 'size.height=MM')}`,
  )
  return []
}

function boardParameters({ backlightGpio, rotate }: RpiConfigOptions, { busFormat, pins }: RpiFormat): string[] {
  if (rotate !== undefined && ![0, 90, 180, 270].includes(rotate)) throw usageError('--rotate takes 0, 90, 180 or 270')
  const rotation = rotate === undefined ? [] : [`rotate=${rotate}`]
  if (backlightGpio === undefined) return rotation
  if (!Number.isInteger(backlightGpio) || backlightGpio < 0 || backlightGpio > 57)
    throw usageError('--backlight-gpio takes the number of a GPIO, from 0 to 57')
  if (pins.some(([first, last]) => backlightGpio >= first && backlightGpio <= last)) {
    const used = pins.map((range) => range.join(' to ')).join(', ')
    throw usageError(
      `GPIO ${backlightGpio} carries the picture, since ${busFormat} uses ${used}; choose another for the backlight`,
    )
  }
  return [`backlight-gpio=${backlightGpio}`, ...rotation]
}

function reportLosses(
  panel: Panel,
  { timing, polarities, lost }: GenericTiming,
  warn: Collector<typeof RPI_RULES>,
): void {
  const { delay = {} } = withDerivedDelays(panel)
  const syncEdge = polarities.get('syncclk-active')
  const losses = [
    ...lost,
    ...(timing.flags ?? []).filter((flag) => flag.startsWith('DOUBLE')).map((flag) => `the flag ${flag}`),
    ...(syncEdge === undefined || syncEdge === (polarities.get('pixelclk-active') ?? 1)
      ? []
      : ['a separate clock edge for the syncs']),
    ...SIMPLE_DELAYS.filter((name) => delay[name]).map((name) => `the ${name} delay of ${delay[name]} ms`),
  ]
  if (losses.length > 0)
    warn('rpi-loss', `the overlay cannot hold ${losses.join(', ')}; if that matters, use "panelkit patch"`)
}

/**
 * Writes the lines of a Raspberry Pi's config.txt that drive a DPI panel through the vc4-kms-dpi-generic overlay, or a
 * DBI panel through mipi-dbi-spi.
 */
export function toRpiConfig(panel: Panel, options: RpiConfigOptions = {}): string {
  if (panel.connector === 'spi') return toRpiDbiConfig(panel, options)
  const warn = RPI_RULES.collector(options.report)
  refuseSpiPanel(panel, `the ${OVERLAY} overlay`)
  requireDpi(panel)
  if ((options.spi ?? options.resetGpio ?? options.dcGpio) !== undefined)
    throw usageError('--spi, --reset-gpio and --dc-gpio are for DBI panels, and this one is DPI')
  const generic = genericTiming(panel, 'the overlay')
  const { timing } = generic
  const format = formatOf(panel, warn)
  const figures = figureParameters(timing)
  // Old firmware reads only 78 characters of a line, so each group has a line of its own.
  const groups = [
    [...figures.slice(0, 1), ...(format.parameter ? [format.parameter] : [])],
    figures.slice(1, 5),
    [...figures.slice(5), ...(timing.flags?.includes('INTERLACED') ? ['interlaced'] : [])],
    polarityParameters(panel, generic, warn),
    sizeParameters(panel, warn),
    boardParameters(options, format),
  ]
  reportLosses(panel, generic, warn)
  return [
    `# DPI panel: ${modeLabel(modeFromTiming(timing))}, ${format.busFormat}`,
    '# These lines go after dtoverlay=vc4-kms-v3d. Turn off I2C and SPI, whose',
    '# pins the panel uses.',
    `dtoverlay=${OVERLAY}`,
    ...groups.filter((group) => group.length > 0).map((group) => `dtparam=${group.join(',')}`),
    '',
  ].join('\n')
}
