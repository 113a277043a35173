// Each field's label and unit, for the schema, `show` and the review page. It loads no library.

import type { Porches } from './mode.ts'
import type { Panel } from './panel.ts'
import type { DbiWindow } from './spi/window.ts'

/** What a plain field holds: min / typ / max, a whole number, any number, text, or true or false. */
type Kind = 'range' | 'count' | 'number' | 'text' | 'switch'

export interface Field {
  label: string
  unit?: string
  /** What the JSON Schema adds to the label and the unit. */
  remark?: string
  /** The name in the tables of `show`, where that is not the label in lower case. */
  brief?: string
  /**
   * A plain field's kind, or its choices. The schema, `show` and the page then take the field from this table alone.
   * A field without this is placed by code of its own in each.
   */
  holds?: Kind | readonly string[]
  /** The figures of a plain field are from 0 up, unless these say otherwise. */
  max?: number
  signed?: true
}

/** The objects of a descriptor that can take a plain field, besides the descriptor itself. */
export type Group = 'edp' | 'dsi' | 'spi' | 'delay' | 'limits' | 'backlight' | 'supply' | 'edid'

type Path =
  keyof Panel | { [Name in Group | 'size']: `${Name}.${keyof NonNullable<Panel[Name]> & string}` }[Group | 'size']

/** The figures of a mode. A timing and the limits have the same porches. */
export const MODE_FIELDS = {
  clock: { label: 'Pixel clock', unit: 'kHz', remark: 'for the whole panel' },
  hactive: { label: 'Horizontal active', unit: 'pixels' },
  hfrontPorch: { label: 'Horizontal front porch', unit: 'pixels' },
  hsyncLen: { label: 'Horizontal sync', unit: 'pixels' },
  hbackPorch: { label: 'Horizontal back porch', unit: 'pixels' },
  vactive: { label: 'Vertical active', unit: 'lines' },
  vfrontPorch: { label: 'Vertical front porch', unit: 'lines' },
  vsyncLen: { label: 'Vertical sync', unit: 'lines' },
  vbackPorch: { label: 'Vertical back porch', unit: 'lines' },
} as const satisfies Record<keyof Porches, Field>

export const WINDOW_FIELDS = {
  width: { label: 'Width', unit: 'pixels' },
  height: { label: 'Height', unit: 'pixels' },
  xOffset: { label: 'First column', unit: 'pixels', remark: "in the chip's memory" },
  yOffset: { label: 'First row', unit: 'pixels', remark: "in the chip's memory" },
} as const satisfies Record<keyof DbiWindow, Field>

const { clock, ...porches } = MODE_FIELDS
export const TIMING_ENTRY_FIELDS = { pixelclock: { ...clock, unit: 'Hz' }, ...porches } as const

const delay = (label: string) => ({ label, unit: 'ms', holds: 'count' }) as const
const range = (field: Field) => ({ ...field, holds: 'range' }) as const

/** Plain fields are saved in this order. */
export const FIELDS = {
  compatible: { label: 'Compatible', remark: 'vendor,model, as in the device tree' },
  manufacturer: { label: 'Maker' },
  model: { label: 'Model', remark: 'as the datasheet spells it' },
  connector: { label: 'Interface' },
  links: { label: 'Links', remark: 'of an LVDS panel' },
  bpc: { label: 'Bits per colour' },
  busFormat: { label: 'Bus format' },
  'size.width': { label: 'Active width', unit: 'mm' },
  'size.height': { label: 'Active height', unit: 'mm' },
  'edid.vendor': { label: 'EDID vendor' },
  'edid.productId': { label: 'EDID product code' },
  'edp.lanes': { label: 'Lanes' },
  'edp.linkRate': { label: 'Link rate', unit: 'Mbit/s', remark: 'of one lane, such as 2700' },
  'dsi.lanes': { label: 'Lanes', remark: 'the data lanes, or C-PHY trios, of one link' },
  'dsi.format': { label: 'Pixel format' },
  'dsi.flags': { label: 'Mode flags' },
  'spi.bus': { label: 'Kind of SPI', remark: '3-wire has 9-bit words, and 4-wire has a D/C pin' },
  'spi.mode': { label: 'SPI mode', remark: 'bit 1 is spi-cpol, and bit 0 is spi-cpha' },
  'spi.maxFrequency': { label: 'Highest SPI clock', unit: 'Hz' },
  'spi.writeOnly': { label: 'Write-only', remark: "the panel's data output is not wired" },
  'spi.format': { label: 'Pixel format', remark: 'of a DBI panel; the default is RGB565' },

  'delay.prepare': delay('Supply switched on → video'),
  'delay.enable': delay('Video → backlight on'),
  'delay.disable': delay('Backlight off → video off'),
  'delay.unprepare': delay('Least time from supply off to supply on'),
  'delay.hpdReliable': delay('panel-edp: supply on → HPD can be trusted'),
  'delay.hpdAbsent': delay('panel-edp: the wait where HPD is not wired (T3 max)'),
  'delay.poweredOnToEnable': delay('panel-edp: least time from supply on to backlight on'),
  'delay.prepareToEnable': delay('panel-edp: least time from the end of prepare to backlight on'),
  'delay.preUnprepare': delay('panel-edp: video off → supply off (T10 min)'),

  'limits.clock': range(clock),
  'limits.refresh': range({ label: 'Frame rate', unit: 'Hz' }),
  'limits.htotal': range({ label: 'Horizontal total', unit: 'pixels' }),
  'limits.hblank': range({ label: 'Horizontal blanking', unit: 'pixels' }),
  'limits.hfrontPorch': range(porches.hfrontPorch),
  'limits.hsyncLen': range(porches.hsyncLen),
  'limits.hbackPorch': range(porches.hbackPorch),
  'limits.vtotal': range({ label: 'Vertical total', unit: 'lines' }),
  'limits.vblank': range({ label: 'Vertical blanking', unit: 'lines' }),
  'limits.vfrontPorch': range(porches.vfrontPorch),
  'limits.vsyncLen': range(porches.vsyncLen),
  'limits.vbackPorch': range(porches.vbackPorch),

  'backlight.pwmFrequency': range({ label: 'PWM frequency', unit: 'Hz' }),
  'backlight.pwmDuty': range({ label: 'PWM duty', unit: '%', max: 100 }),
  'backlight.brightness': range({
    label: 'Brightness codes',
    brief: 'brightness code',
    remark: 'those that SMBus or DCS takes',
  }),
  'backlight.voltage': range({ label: 'Backlight voltage', brief: 'voltage', unit: 'V', remark: 'at its input' }),
  'backlight.current': range({ label: 'Backlight current', brief: 'current', unit: 'mA', remark: 'at its input' }),
  'backlight.lampCurrent': range({
    label: 'LED string or lamp current',
    brief: 'lamp current',
    unit: 'mA',
    remark: 'through one string or the lamp',
  }),
  'backlight.power': range({ label: 'Backlight power', brief: 'power', unit: 'W' }),

  'supply.voltage': range({ label: 'Voltage', unit: 'V' }),
  'supply.absoluteVoltage': range({
    label: 'Absolute maximum',
    brief: 'absolute limits',
    unit: 'V',
    remark: 'a voltage outside this range damages the panel',
    signed: true,
  }),
  'supply.current': range({ label: 'Current', unit: 'mA' }),
  'supply.inrushCurrent': range({ label: 'Inrush current', unit: 'mA' }),
  'supply.ripple': range({ label: 'Ripple', unit: 'mV p-p' }),
  'supply.power': range({ label: 'Power', unit: 'W' }),
} as const satisfies { [Key in Path]?: Field }

export interface PlainField extends Field {
  holds: NonNullable<Field['holds']>
  path: string
  /** '' is the descriptor itself. */
  group: string
  key: string
}

export const PLAIN_FIELDS: readonly PlainField[] = Object.entries<Field>(FIELDS).flatMap(([path, field]) => {
  const { holds } = field
  const dot = path.indexOf('.')
  return holds ? [{ ...field, holds, path, group: dot < 0 ? '' : path.slice(0, dot), key: path.slice(dot + 1) }] : []
})

/** The plain fields of a group that `show` and the page each give a table of ranges. */
export const rangesOf = (name: 'limits' | 'backlight' | 'supply'): PlainField[] =>
  PLAIN_FIELDS.filter(({ group, holds }) => group === name && holds === 'range')

const TABULATED = [...rangesOf('limits'), ...rangesOf('backlight'), ...rangesOf('supply')]

/** The plain fields that belong to none of those tables, and are no delay. */
export const DETAILS = PLAIN_FIELDS.filter((field) => field.group !== 'delay' && !TABULATED.includes(field))
