// The one definition of a descriptor: it validates input, and the JSON Schema is generated from it.

import * as z from 'zod'
import { BUS_FLAGS, BUS_FORMATS, CONNECTORS, LVDS_FORMATS, MODE_FLAGS, MODE_TYPES, TIMING_FLAGS } from '../constants.ts'
import { FIELDS, type Field, MODE_FIELDS, TIMING_ENTRY_FIELDS, WINDOW_FIELDS } from '../fields.ts'
import { fixedEntry, modeFromPorches, type Porches, TIMING_FIELDS } from '../mode.ts'
import { FORMAT_VERSION, INTERVAL_LABELS, INTERVAL_NAMES, type IntervalName, type Panel } from '../panel.ts'
import { modeFromWindow } from '../spi/window.ts'
import { COMPATIBLE, LONGEST_COMPATIBLE, MAX_CLOCK, MAX_INTERVAL_MS, MAX_MODES, U16_MAX } from './bounds.ts'
import { dsiSchema } from './dsi.ts'
import { type Complete, constant, count, flags, rangeShape, text } from './parts.ts'
import { about, plainFields } from './plain-fields.ts'
import { spiSchema } from './spi.ts'

const pixels = (what: string) => count(`${what}, pixels`, U16_MAX)
const lines = (what: string) => count(`${what}, lines`, U16_MAX)

const clock = count(about(MODE_FIELDS.clock), MAX_CLOCK)
const modeExtras = {
  hskew: pixels('Horizontal skew').optional(),
  vscan: count('Times that each line is scanned', U16_MAX).optional(),
  flags: flags(MODE_FLAGS, 'DRM_MODE_FLAG_').optional(),
  type: flags(MODE_TYPES, 'DRM_MODE_TYPE_').optional(),
  widthMm: count('Width, mm', U16_MAX).optional(),
  heightMm: count('Height, mm', U16_MAX).optional(),
  name: z.string().max(31).optional(),
}

const kernelMode = z.strictObject({
  clock,
  hdisplay: pixels('Active'),
  hsyncStart: pixels('Active + front porch'),
  hsyncEnd: pixels('Active + front porch + sync'),
  htotal: pixels('Active + front porch + sync + back porch'),
  vdisplay: lines('Active'),
  vsyncStart: lines('Active + front porch'),
  vsyncEnd: lines('Active + front porch + sync'),
  vtotal: lines('Active + front porch + sync + back porch'),
  ...modeExtras,
})

const shapeOf = <Key extends string, Schema>(keys: readonly Key[], schemaOf: (key: Key) => Schema) =>
  Object.fromEntries(keys.map((key) => [key, schemaOf(key)])) as Record<Key, Schema>

const porchMode = z
  .strictObject({
    ...shapeOf(Object.keys(MODE_FIELDS) as (keyof Porches)[], (key) => count(about(MODE_FIELDS[key]), U16_MAX)),
    clock,
    ...modeExtras,
  })
  .transform(modeFromPorches)
  .refine((mode) => Math.max(mode.htotal, mode.vtotal) <= U16_MAX, `active and porches add up to more than ${U16_MAX}`)

const windowMode = z
  .strictObject({
    width: count(about(WINDOW_FIELDS.width), U16_MAX),
    height: count(about(WINDOW_FIELDS.height), U16_MAX),
    xOffset: count(about(WINDOW_FIELDS.xOffset), U16_MAX).optional(),
    yOffset: count(about(WINDOW_FIELDS.yOffset), U16_MAX).optional(),
  })
  .describe("A DBI panel's mode, which has no clock")
  .transform(modeFromWindow)
  .refine((mode) => Math.max(mode.htotal, mode.vtotal) <= U16_MAX, `size and offset add up to more than ${U16_MAX}`)

const entry = (description: string) =>
  z
    .union([
      z.strictObject({ min: count('Minimum'), typ: count('Typical'), max: count('Maximum') }),
      z
        .array(count('min, typ, max'))
        .length(3, 'expected three figures, [min, typ, max]')
        .transform(([min = 0, typ = 0, max = 0]) => ({ min, typ, max })),
      count('A fixed value').transform(fixedEntry),
    ])
    .describe(description)

const timing = z.strictObject({
  ...shapeOf(TIMING_FIELDS, (key) => entry(about(TIMING_ENTRY_FIELDS[key]))),
  flags: flags(TIMING_FLAGS, 'DISPLAY_FLAGS_').optional(),
})

const delay = z
  .strictObject(plainFields('delay') satisfies Complete<Panel['delay']>)
  .describe("The driver's delays. Those left out are derived from powerSequence.")

const limits = z
  .strictObject(plainFields('limits') satisfies Complete<Panel['limits']>)
  .describe("The datasheet's timing table in whole-panel figures: double a per-link table's clock and horizontal rows")

const interval = z.strictObject({
  symbol: text("The datasheet's name for it, such as T2").optional(),
  ...rangeShape(z.number().min(0).max(MAX_INTERVAL_MS)),
  description: text("The datasheet's words").optional(),
})
const namedIntervals = Object.fromEntries(
  INTERVAL_NAMES.map((name) => [name, interval.describe(`${INTERVAL_LABELS[name]}, ms`).optional()]),
) as Record<IntervalName, z.ZodOptional<typeof interval>>

const powerSequence = z.strictObject({
  ...namedIntervals,
  unassigned: z
    .array(interval)
    .max(256)
    .describe("The datasheet's rows whose meaning is unknown or has no field here")
    .optional(),
})

const backlight = z.strictObject({
  kind: z.enum(['led', 'led-strings', 'ccfl']).describe('led-strings needs an LED driver on the board').optional(),
  control: flags(['pwm', 'smbus', 'dcs'], '').optional(),
  ...plainFields('backlight'),
} satisfies Complete<Panel['backlight']>)

const supply = z.strictObject(plainFields('supply') satisfies Complete<Panel['supply']>)

const edid = z
  .strictObject({
    vendor: z
      .string()
      .regex(/^[@-_]{3}$/, 'expected three capital letters, such as "AUO"')
      .describe(about(FIELDS['edid.vendor'])),
    productId: count(about(FIELDS['edid.productId']), U16_MAX),
    name: text('The model as the EDID spells it'),
    bytes: z
      .string()
      .max(256 * 128 * 4)
      .regex(/^[\da-fA-F\s]*$/, 'expected hex digits')
      .describe('The whole EDID in hex')
      .transform((hex) => hex.replace(/\s/g, '').toLowerCase())
      .refine((hex) => hex.length >= 256 && hex.length % 256 === 0, 'expected whole blocks of 128 bytes'),
    ...plainFields('edid'),
  } satisfies Complete<Panel['edid']>)
  .partial()

const edp = z
  .strictObject({
    lanes: z.literal([1, 2, 4]).describe(about(FIELDS['edp.lanes'])),
    linkRate: count(about(FIELDS['edp.linkRate'])),
    ...plainFields('edp'),
  } satisfies Complete<Panel['edp']>)
  .partial()

const millimetres = (field: Field) => z.number().min(0).max(U16_MAX).describe(about(field))
const dataMappings = Object.fromEntries(LVDS_FORMATS.map(({ dataMapping, busFormat }) => [dataMapping, busFormat]))

export const panelSchema = z
  .strictObject({
    compatible: z
      .string()
      .max(LONGEST_COMPATIBLE)
      .regex(COMPATIBLE, 'expected a device-tree compatible, such as "auo,b089aw01-v2"')
      .describe(about(FIELDS.compatible)),
    manufacturer: text(about(FIELDS.manufacturer)),
    model: text(about(FIELDS.model)),
    connector: constant(CONNECTORS, 'DRM_MODE_CONNECTOR_'),
    links: z.literal([1, 2, 4]).describe(about(FIELDS.links)),
    edp,
    dsi: dsiSchema,
    spi: spiSchema,
    bpc: count(about(FIELDS.bpc)),
    busFormat: constant(BUS_FORMATS, 'MEDIA_BUS_FMT_', dataMappings),
    busFlags: flags(BUS_FLAGS, 'DRM_BUS_FLAG_'),
    size: z.strictObject({ width: millimetres(FIELDS['size.width']), height: millimetres(FIELDS['size.height']) }),
    modes: z
      .array(z.union([kernelMode, porchMode, windowMode]))
      .max(MAX_MODES)
      .describe('Fixed modes, the first preferred'),
    timings: z.array(timing).max(MAX_MODES).describe('min / typ / max timings, in place of modes'),
    delay,
    limits,
    powerSequence,
    backlight,
    supply,
    edid,
    ...plainFields(''),
    inferred: z.record(z.string(), text('How the value was reached')).describe('Paths of values that no source states'),
    notes: z.array(text('A note')).max(256),
  } satisfies Complete<Panel>)
  .partial() satisfies z.ZodType<Panel>

export const panelFileSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(FORMAT_VERSION),
  ...panelSchema.shape,
})

/** The JSON Schema of a descriptor file. */
export function panelJsonSchema(): object {
  return { title: 'panelkit panel descriptor', ...z.toJSONSchema(panelFileSchema, { io: 'input', target: 'draft-7' }) }
}
