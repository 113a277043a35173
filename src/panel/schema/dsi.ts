import * as z from 'zod'
import { MOST_BRIGHTNESS_REPEATS } from '../dsi/brightness.ts'
import type { Dsc } from '../dsi/dsc.ts'
import { DSI_FLAGS, DSI_FORMATS, type Dsi, type DsiStep, WRITE_KEYS } from '../dsi/dsi.ts'
import { PACKET_TYPES } from '../dsi/packets.ts'
import { FIELDS } from '../fields.ts'
import { hexByte } from '../units.ts'
import { MAX_MODES, U16_MAX } from './bounds.ts'
import { gapFields, payload, powerFields, raise, sequencesOf, stepDelay, switchFields } from './control.ts'
import { type Complete, constant, count, flags } from './parts.ts'
import { about, plainFields } from './plain-fields.ts'

const ACTIONS = [...WRITE_KEYS, 'assert', 'release', 'supplyOn', 'supplyOff'] as const

function stepFault(step: DsiStep): string | undefined {
  const [kind, other] = ACTIONS.filter((key) => step[key] !== undefined)
  if (other) return `${kind} and ${other} are two steps; start each with "-"`
  if (!kind && step.delay === undefined && !step.mode) return `a step needs ${ACTIONS.join(', ')}, delay or mode`
  if (step.link !== undefined && !WRITE_KEYS.some((key) => key === kind)) return 'link belongs to a write'
  if (step.type === undefined && step.unsent === undefined) return undefined
  if (kind !== 'dcs' && kind !== 'generic') return 'type and unsent belong to a dcs or generic write'
  if (step.type === undefined || PACKET_TYPES.get(step.type)?.kind === kind) return undefined
  const types = [...PACKET_TYPES].flatMap(([type, packet]) => (packet.kind === kind ? hexByte(type) : []))
  return `the type of a ${kind} write is one of ${types.join(', ')}, with its 0x; found the number ${step.type}`
}

const step = z
  .strictObject({
    mode: constant(['lp', 'hs'], '').optional(),
    dcs: payload("A DCS write: the command's name or code, then its parameters in hex", true),
    generic: payload('A generic write, in hex'),
    peripheral: constant(['turn_on', 'shutdown'], '').optional(),
    pps: z.literal(true).describe('Sends the picture parameter set that follows from dsi.dsc').optional(),
    compression: z.boolean().describe("Turns the panel's decompression on or off").optional(),
    ...switchFields,
    link: z.literal([0, 1]).describe('With two links, the only one that takes this write').optional(),
    type: count("The vendor tree's data type, where Linux picks another; checked, not sent", 0xff).optional(),
    unsent: payload('Bytes that the vendor tree lists past the end of a short packet'),
    delay: stepDelay,
  })
  .superRefine((value, context) => raise(context, stepFault(value)))

const sequences = sequencesOf(step)

const modeCommands = z.strictObject({
  for: z
    .string()
    .regex(/^\d{1,5}x\d{1,5}@\d{1,10}$/, 'expected a size and a rate in whole Hz, such as "1080x2400@120"'),
  ...sequences,
})

const dsc = z.strictObject({
  version: z.literal([1.1, 1.2]),
  scr: z.boolean().describe('Version 1.1 with the rate control of version 1.2').optional(),
  sliceWidth: count('Pixels', U16_MAX).min(1),
  sliceHeight: count('Lines', U16_MAX).min(1),
  slicesPerPacket: count('Slices in one DSI packet; the default is 1', 16).min(1).optional(),
  bitsPerComponent: count('Before compression', 16).min(1),
  bitsPerPixel: count('After compression', 63).min(1),
  blockPrediction: z.boolean().optional(),
}) satisfies z.ZodType<Dsc>

export const dsiSchema = z
  .strictObject({
    lanes: count(about(FIELDS['dsi.lanes'])).optional(),
    format: constant(DSI_FORMATS, 'MIPI_DSI_FMT_').optional(),
    flags: flags(DSI_FLAGS, 'MIPI_DSI_').optional(),
    links: z.literal([1, 2]).describe('With 2, each link carries half of every line').optional(),
    phy: constant(['dphy', 'cphy'], '').optional(),
    laneMap: z
      .array(count("The host's physical lane for this logical one", 3))
      .min(1)
      .refine((lanes) => new Set(lanes).size === lanes.length, 'a lane is named twice')
      .optional(),
    dsc: dsc.describe('Display Stream Compression').optional(),
    ...powerFields,
    ...sequences,
    modeCommands: z
      .array(modeCommands)
      .max(MAX_MODES)
      .refine((list) => new Set(list.map((item) => item.for)).size === list.length, 'a mode is named twice')
      .describe('The modes that need other commands')
      .optional(),
    brightnessMode: constant(['lp', 'hs'], '').optional(),
    brightnessLsbFirst: z.boolean().describe('Brightness codes above 255 go low byte first').optional(),
    brightnessCommand: z.int().min(0).max(0xff).describe("A maker's command that dims in place of 0x51").optional(),
    brightnessRepeats: z
      .int()
      .min(1)
      .max(MOST_BRIGHTNESS_REPEATS)
      .describe('How many times that command takes the two bytes of the code')
      .optional(),
    ...plainFields('dsi'),
    ...gapFields,
  } satisfies Complete<Dsi>)
  .describe('The link, and what a driver sends over it') satisfies z.ZodType<Dsi>
