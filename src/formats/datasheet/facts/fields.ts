// The fields that questions about single facts ask for.
import { CONNECTOR_LABELS, type Connector, LVDS_FORMATS, VIDEO_CONNECTORS } from '../../../panel/constants.ts'
import type { Question, QuestionField } from '../../../panel/evidence.ts'

const field = (path: string, label: string, placeholder: string, choices?: Record<string, string>): QuestionField => ({
  path,
  label,
  placeholder,
  ...(choices && { choices: Object.entries(choices).map(([value, text]) => ({ value, label: text })) }),
})

export const suggesting = (asked: QuestionField, value: string | number | undefined): QuestionField =>
  value === undefined ? asked : { ...asked, suggestion: String(value) }

export const COMPATIBLE = field('compatible', "maker's vendor prefix and the model, in lower case", 'VENDOR,MODEL')
export const EDID_ID = [
  field('edid.vendor', "three letters of the maker in the panel's EDID", 'LETTERS'),
  field('edid.productId', "product code in the panel's EDID, such as 0x30ed", 'CODE'),
]

export const sizeQuestion = (
  likely?: { width: number; height: number },
  remark = '',
): Pick<Question, 'topic' | 'text' | 'fields'> => ({
  topic: 'size',
  text: `How large is the active area? ${remark}`.trim(),
  fields: (['width', 'height'] as const).map((side) =>
    suggesting(field(`size.${side}`, `${side} of the active area in mm`, 'MM'), likely?.[side]),
  ),
})

export const CONNECTOR = field(
  'connector',
  'interface',
  'TYPE',
  Object.fromEntries(VIDEO_CONNECTORS.map((name) => [name, name === 'dpi' ? 'parallel RGB' : CONNECTOR_LABELS[name]])),
)
export const LINKS = field('links', 'number of LVDS links: 1, 2 or 4', 'N')
export const laneField = (connector: 'edp' | 'dsi'): QuestionField =>
  field(`${connector}.lanes`, 'number of lanes', 'N')
export const DSI_MODE = field('dsi.flags', 'DSI mode', 'FLAGS', {
  MODE_VIDEO: 'video with sync events',
  'MODE_VIDEO,MODE_VIDEO_BURST': 'video in bursts',
  'MODE_VIDEO,MODE_VIDEO_SYNC_PULSE': 'video with sync pulses',
  MODE_LPM: 'command mode, with commands sent at low power',
})

export const BPC = field('bpc', 'bits per colour', 'BITS', { 6: '262K colours', 8: '16.7M colours' })
export const DSI_FORMAT = field('dsi.format', 'pixel format', 'FORMAT', {
  RGB888: '24 bits a pixel',
  RGB666: '18 bits a pixel, sent as 24',
  RGB666_PACKED: '18 bits a pixel, packed',
  RGB565: '16 bits a pixel',
})
export const PARALLEL_FORMAT = field('busFormat', 'bus format', 'FORMAT', {
  RGB888_1X24: '24 data pins',
  RGB666_1X18: '18 data pins',
  RGB565_1X16: '16 data pins',
})

const MAPPINGS: Record<string, string> = {
  'jeida-18': 'three data pairs',
  'vesa-24': 'VESA: the fourth pair carries bits 6 and 7',
  'jeida-24': 'JEIDA: the fourth pair carries bits 0 and 1',
  'vesa-30': 'VESA: the fifth pair carries bits 8 and 9',
  'jeida-30': 'JEIDA: the fifth pair carries bits 0 and 1',
}

/** The LVDS mappings for a colour depth, or those that panel-simple takes if the depth is unknown. */
export function lvdsFormatField(bpc: number | undefined): QuestionField {
  const fitting = LVDS_FORMATS.filter((format) => (bpc ? format.bpc === bpc : format.bpc <= 8))
  const choices = fitting.map(({ dataMapping }) => [dataMapping, MAPPINGS[dataMapping] ?? dataMapping])
  return field('busFormat', 'LVDS data mapping', 'MAPPING', Object.fromEntries(choices))
}

export const CLOCK_EDGE = field('busFlags.+', 'clock edge on which the panel samples its data', 'EDGE', {
  PIXDATA_SAMPLE_POSEDGE: 'the rising edge is in the middle of each data bit',
  PIXDATA_SAMPLE_NEGEDGE: 'the falling edge is in the middle of each data bit',
})
export const DE_POLARITY = field('busFlags.+', 'polarity of DE', 'DE_POLARITY', {
  DE_HIGH: 'high during the active pixels',
  DE_LOW: 'low during the active pixels',
})
export const HSYNC_POLARITY = field('modes.0.flags.+', 'polarity of HSYNC', 'HSYNC_POLARITY', {
  NHSYNC: 'the pulse is low',
  PHSYNC: 'the pulse is high',
})
export const VSYNC_POLARITY = field('modes.0.flags.+', 'polarity of VSYNC', 'VSYNC_POLARITY', {
  NVSYNC: 'the pulse is low',
  PVSYNC: 'the pulse is high',
})

const onlyFor = (connector: Connector, asked: QuestionField, placeholder: string): QuestionField => ({
  ...asked,
  label: `${asked.label}, if the panel is ${CONNECTOR_LABELS[connector]}`,
  placeholder,
  onlyFor: [connector],
})

/** What each interface needs, for a sheet whose interface is not known. */
export const fieldsOfInterfaces = (bpc: number | undefined): QuestionField[] => [
  onlyFor('lvds', lvdsFormatField(bpc), 'LVDS_MAPPING'),
  onlyFor('dpi', PARALLEL_FORMAT, 'DPI_FORMAT'),
  onlyFor('dpi', CLOCK_EDGE, 'DPI_EDGE'),
  onlyFor('dpi', DE_POLARITY, 'DPI_DE_POLARITY'),
  onlyFor('dsi', laneField('dsi'), 'DSI_LANES'),
  onlyFor('dsi', DSI_FORMAT, 'DSI_FORMAT'),
]
