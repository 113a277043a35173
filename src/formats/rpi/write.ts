import { CONNECTOR_LABELS } from '../../panel/constants.ts'
import { PanelkitError, setFlags, usageError } from '../../panel/errors.ts'
import { modeFromTiming, modeLabel } from '../../panel/mode.ts'
import type { Panel } from '../../panel/panel.ts'
import type { Collector } from '../../panel/rules.ts'
import { refuseSpiPanel } from '../../panel/spi/refusal.ts'
import { type GenericTiming, genericTiming } from '../devicetree/write/timing.ts'
import { configText, parameterName, parametersFor } from './extras.ts'
import type { RpiConfigOptions } from './options.ts'
import { DEFAULT_FORMAT, formatInOrder, INVERT_PARAMETERS, OVERLAY, RPI_FORMATS, type RpiFormat } from './overlay.ts'
import { RPI_RULES } from './rules.ts'
import { toRpiDbiConfig } from './write-dbi.ts'
import { toRpiDsiConfig } from './write-dsi.ts'
import { delayLosses, figureParameters, sizeParameters } from './write-timing.ts'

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

const formatNamed = (name: string) => RPI_FORMATS.find(({ parameter }) => parameter === name)

/** The source's parameters, without those that would undo a bus format that the user has set since. */
function keptParameters({ busFormat }: Panel, format: RpiFormat, parameters: string[]): string[] {
  if (!busFormat) return parameters
  return parameters.filter((parameter) => {
    const [name = '', value = ''] = parameter.split('=')
    if (name === 'rgb-order') return (formatInOrder(format, value) ?? format) === format
    return name !== 'bus-format' && !formatNamed(name)
  })
}

function formatOf({ busFormat }: Panel, parameters: string[], warn: Collector<typeof RPI_RULES>): RpiFormat {
  // The source has colours that no bus format describes.
  if (!busFormat && parameters.some((each) => ['rgb-order', 'bus-format'].includes(parameterName(each))))
    return parameters.map(formatNamed).find(Boolean) ?? DEFAULT_FORMAT
  const format = RPI_FORMATS.find((format) => format.busFormat === busFormat)
  if (format) return format
  const fix = `give the format that matches the wiring with ${setFlags('busFormat=NAME')}: ${RPI_FORMATS.map(({ busFormat }) => busFormat).join(', ')}`
  if (busFormat) throw new PanelkitError('unsupported', `the Pi cannot send the bus format ${busFormat}; ${fix}`)
  warn('rpi-assumed', `the bus format is not known, so the Pi sends RGB666 on GPIOs 0 to 21; ${fix}`)
  return DEFAULT_FORMAT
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
  const syncEdge = polarities.get('syncclk-active')
  const losses = [
    ...lost,
    ...(timing.flags ?? []).filter((flag) => flag.startsWith('DOUBLE')).map((flag) => `the flag ${flag}`),
    ...(syncEdge === undefined || syncEdge === (polarities.get('pixelclk-active') ?? 1)
      ? []
      : ['a separate clock edge for the syncs']),
    ...delayLosses(panel),
  ]
  if (losses.length > 0)
    warn('rpi-loss', `the overlay cannot hold ${losses.join(', ')}; if that matters, use "panelkit patch"`)
}

/**
 * Writes the lines of a Raspberry Pi's config.txt that drive a DPI panel through the vc4-kms-dpi-generic overlay, a DSI
 * panel through vc4-kms-dsi-generic, or a DBI panel through mipi-dbi-spi.
 */
export function toRpiConfig(panel: Panel, options: RpiConfigOptions = {}): string {
  if (panel.connector === 'spi') return toRpiDbiConfig(panel, options)
  const warn = RPI_RULES.collector(options.report)
  refuseSpiPanel(panel, `the ${OVERLAY} overlay`)
  if (panel.connector === 'dsi') return toRpiDsiConfig(panel, options)
  requireDpi(panel)
  if ((options.spi ?? options.resetGpio ?? options.dcGpio) !== undefined)
    throw usageError('--spi, --reset-gpio and --dc-gpio are for DBI panels, and this one is DPI')
  const generic = genericTiming(panel, 'the overlay')
  const { timing } = generic
  const parameters = parametersFor(OVERLAY, options.extras)
  const format = formatOf(panel, parameters, warn)
  const figures = figureParameters(timing)
  const groups = [
    [...figures.slice(0, 1), ...(format.parameter ? [format.parameter] : [])],
    figures.slice(1, 5),
    [...figures.slice(5), ...(timing.flags?.includes('INTERLACED') ? ['interlaced'] : [])],
    polarityParameters(panel, generic, warn),
    sizeParameters(panel, '154 × 83 mm', warn),
    boardParameters(options, format),
  ]
  reportLosses(panel, generic, warn)
  const kept = keptParameters(panel, format, parameters)
  const colours = panel.busFormat || kept.length === 0 ? `, ${format.busFormat}` : ''
  const comments = [
    `DPI panel: ${modeLabel(modeFromTiming(timing))}${colours}`,
    'These lines go after dtoverlay=vc4-kms-v3d. Turn off I2C and SPI, whose',
    'pins the panel uses.',
  ]
  return configText({ comments, overlay: OVERLAY, groups, kept }, options)
}
