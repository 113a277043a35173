// dpi_output_format, the bits that tell Raspberry Pi's firmware how to drive a DPI panel.
import type { BusFlag, ModeFlag } from '../../panel/constants.ts'
import type { Finding } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import { U32_MAX } from '../../panel/schema/bounds.ts'
import { formatInOrder, RGB_ORDERS, RPI_FORMATS } from './overlay.ts'
import { RPI_RULES } from './rules.ts'
import type { Setting } from './settings.ts'

const INVERT_PIXEL_CLOCK = 1 << 9
const INVERT_HSYNC = 1 << 16
const INVERT_VSYNC = 1 << 17
const DE_POLARITY = 1 << 18
/** The fields that neither a descriptor nor the KMS overlay has, by their names in the manual. */
const OTHER_BITS = {
  output_enable_mode: 8,
  hsync_disable: 12,
  vsync_disable: 13,
  output_enable_disable: 14,
  hsync_phase: 20,
  vsync_phase: 21,
  output_enable_phase: 22,
}

export interface OutputFormat {
  bus: Pick<Panel, 'bpc' | 'busFormat' | 'busFlags' | 'inferred'>
  /** The overlay's parameters for a colour order that no bus format has. */
  parameters: string[]
  /** The level of a sync on the pin, given its level in the mode. */
  onPin(flag: ModeFlag): ModeFlag
}

function coloursOf(bits: number, { line }: Setting, findings: Finding[]): Omit<OutputFormat, 'onPin'> {
  const wiring = RPI_FORMATS.find(({ legacy }) => legacy === ((bits & 0xf) | 0x10))
  // Raspberry Pi's own example leaves the colour order at 0 for RGB.
  const order = RGB_ORDERS[Math.max((bits >> 4) & 0xf, 1) - 1]
  const format = wiring && order && formatInOrder(wiring, order)
  if (format) return { bus: { bpc: format.bpc, busFormat: format.busFormat }, parameters: [] }
  const parameters = wiring && order ? [wiring.parameter ?? [], `rgb-order=${order}`].flat() : []
  const fix = parameters.length > 0 ? `"gen rpi" writes it as ${parameters}` : 'supply one with --set busFormat=NAME'
  const message = `no bus format of the kernel matches this dpi_output_format; ${fix}`
  findings.push(RPI_RULES.finding('rpi-parameter', message, { ...line.place, path: 'busFormat' }))
  return { bus: { bpc: wiring?.bpc }, parameters }
}

export function readOutputFormat(setting: Setting, findings: Finding[]): OutputFormat {
  const { line, value } = setting
  const bits = line.figure('dpi_output_format', value, U32_MAX)
  const { bus, parameters } = coloursOf(bits, setting, findings)
  const edge: BusFlag = bits & INVERT_PIXEL_CLOCK ? 'PIXDATA_DRIVE_NEGEDGE' : 'PIXDATA_DRIVE_POSEDGE'
  // The manual calls a set bit "inverted", but sets it in its example, for a panel whose DE is active high.
  if (bits & DE_POLARITY) {
    bus.busFlags = ['DE_HIGH', edge]
    bus.inferred = { busFlags: "Raspberry Pi's example sets bit 18 of dpi_output_format for a DE that is active high" }
  } else {
    bus.busFlags = [edge]
    const message = `bit 18 of dpi_output_format is clear, and Raspberry Pi's manual does not say which level of DE that gives; take it from the datasheet, as in --set busFlags=DE_HIGH,${edge}`
    findings.push(RPI_RULES.finding('rpi-polarity', message, { ...line.place, path: 'busFlags' }))
  }
  const others = Object.entries(OTHER_BITS).flatMap(([name, bit]) => (bits & (1 << bit) ? name : []))
  if (others.length > 0) {
    const message = `dpi_output_format sets ${others.join(', ')}, which neither a descriptor nor the KMS overlay has; check that the panel takes plain HSYNC, VSYNC and DE`
    findings.push(RPI_RULES.finding('rpi-parameter', message, line.place))
  }
  const inverted: Partial<Record<ModeFlag, ModeFlag>> = {
    ...(bits & INVERT_HSYNC ? { PHSYNC: 'NHSYNC', NHSYNC: 'PHSYNC' } : {}),
    ...(bits & INVERT_VSYNC ? { PVSYNC: 'NVSYNC', NVSYNC: 'PVSYNC' } : {}),
  }
  return { bus, parameters, onPin: (flag) => inverted[flag] ?? flag }
}
