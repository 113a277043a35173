// A new EDID 1.4, from a descriptor alone.

import { missingFact, setFlags } from '../../../panel/errors.ts'
import { modeLabel, preferredFirst } from '../../../panel/mode.ts'
import { MODE_SETTINGS } from '../../../panel/mode-fields.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { concatBytes } from '../../../support/bytes.ts'
import { BLOCK_SIZE, checksumOf, DESCRIPTOR_OFFSETS, EXTENSION_COUNT, GAMMA_2_2, HEADER } from '../layout.ts'
import type { EdidCollector } from '../rules.ts'
import { displayIdVersionFor, encodeDisplayId, needsNewKernel, timingKindOf } from './displayid.ts'
import {
  centimetres,
  DISPLAYPORT,
  DUMMY_DESCRIPTOR,
  depthBits,
  fitsName,
  NAME_RULE,
  productBytes,
  textDescriptor,
  vendorBytes,
  wholeSize,
} from './fields.ts'
import { encodeDetailedTiming, fitsDetailedTiming, LEAST_DETAILED_CLOCK, withClockInSteps } from './timings.ts'

const SRGB_CHROMATICITY = [0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54]
/** sRGB is the default colour space, and the first timing is the native one. */
const FEATURES = 0x06
/** The first year that EDID 1.4 allows. A fixed one keeps the output the same from run to run. */
const MODEL_YEAR = 2006
/** The fourth descriptor holds the name. */
const MOST_BASE_TIMINGS = 3

function identityBytes({ edid }: Panel, report: EdidCollector): number[] {
  if (edid?.vendor === undefined || edid.productId === undefined) {
    report(
      'edid-new',
      `the id is filled in as ${edid?.vendor ?? 'LNX'} ${edid?.productId ?? 0}; choose one with ${setFlags('edid.vendor=ABC', 'edid.productId=0x1234')}`,
    )
  }
  const { vendor = 'LNX', productId = 0 } = edid ?? {}
  return [...vendorBytes(vendor), ...productBytes(productId)]
}

function nameDescriptor(panel: Panel, report: EdidCollector): number[] {
  if (panel.edid?.name !== undefined) return textDescriptor(panel.edid.name)
  const own = panel.model ?? panel.compatible?.split(',').at(-1) ?? 'Panel'
  if (fitsName(own)) return textDescriptor(own)
  const fix = `choose one with ${setFlags('edid.name=NAME')}`
  report('edid-new', `"${own}" does not fit (${NAME_RULE}), so the name is "Panel"; ${fix}`, { severity: 'warning' })
  return textDescriptor('Panel')
}

function reportModes(modes: readonly Mode[], report: EdidCollector): void {
  for (const mode of modes) {
    const { flags = [], hdisplay, hsyncStart, hsyncEnd, htotal, vdisplay, vsyncStart, vsyncEnd, vtotal } = mode
    if (!flags.some((flag) => flag.endsWith('HSYNC')) || !flags.some((flag) => flag.endsWith('VSYNC'))) {
      report(
        'edid-new',
        `mode ${modeLabel(mode)} does not give a sync polarity; an EDID must have one, so it says negative`,
      )
    }
    if (
      hsyncStart === hdisplay ||
      hsyncEnd === htotal ||
      vsyncStart === vdisplay ||
      vsyncEnd === vtotal ||
      mode.clock < LEAST_DETAILED_CLOCK
    ) {
      report(
        'edid-new',
        `mode ${modeLabel(mode)} has an empty porch or a clock below 10 MHz: the kernel takes it, but edid-decode --check may not`,
        { severity: 'warning' },
      )
    }
  }
}

/** The modes for the base block. They keep their order, so it ends at the first one that it cannot hold. */
function leadingModes(modes: readonly Mode[]): Mode[] {
  const end = modes.findIndex((mode, index) => index === MOST_BASE_TIMINGS || !fitsDetailedTiming(mode))
  return modes.slice(0, end < 0 ? undefined : end)
}

function placeModes(first: Mode, others: Mode[], report: EdidCollector): { preferred: Mode; inBase: Mode[] } {
  const rounded = withClockInSteps(first)
  if (fitsDetailedTiming(rounded)) {
    if (rounded.clock !== first.clock)
      report('edid-new', `the first mode's clock, ${first.clock} kHz, is rounded to the EDID's step of 10 kHz`, {
        severity: 'warning',
      })
    return { preferred: rounded, inBase: leadingModes([rounded, ...others]) }
  }
  const inBase = others.filter(fitsDetailedTiming).slice(0, MOST_BASE_TIMINGS)
  const advice = inBase.length > 0 ? '' : '; add a slower mode for firmware that reads only the base block'
  report(
    'edid-new',
    `the base block cannot hold ${modeLabel(first)}, so it is in a DisplayID block, which Linux reads${advice}`,
    { severity: 'warning' },
  )
  return { preferred: first, inBase }
}

export function encodeEdid(panel: Panel, report: EdidCollector): Uint8Array {
  const [first, ...others] = preferredFirst(panel)
  if (!first) throw missingFact('an EDID needs a mode', ...MODE_SETTINGS)
  const { preferred, inBase } = placeModes(first, others, report)
  const size = wholeSize(panel)
  const inExtensions = [preferred, ...others].filter((mode) => !inBase.includes(mode))
  const extensions = encodeDisplayId(inExtensions, { preferred, size, bpc: panel.bpc })
  if (timingKindOf(displayIdVersionFor(inExtensions)) === 'typeVII')
    for (const mode of inExtensions) report('edid-new', needsNewKernel(mode), { severity: 'warning' })
  const descriptors = [...inBase.map((mode) => encodeDetailedTiming(mode, size)), nameDescriptor(panel, report)]
  const videoInput = 0x80 | depthBits(panel.bpc) | (panel.connector === 'edp' ? DISPLAYPORT : 0)
  const screen = [size.width, size.height].map(centimetres)

  const base = new Uint8Array(BLOCK_SIZE)
  base.set([...HEADER, ...identityBytes(panel, report)])
  base.set([0xff, MODEL_YEAR - 1990, 1, 4, videoInput, ...screen, GAMMA_2_2, FEATURES, ...SRGB_CHROMATICITY], 0x10)
  // 01 01 marks an unused standard timing.
  base.fill(1, 0x26, DESCRIPTOR_OFFSETS[0])
  for (const [index, at] of DESCRIPTOR_OFFSETS.entries()) base.set(descriptors[index] ?? DUMMY_DESCRIPTOR, at)
  base[EXTENSION_COUNT] = extensions.length
  base[BLOCK_SIZE - 1] = checksumOf(base, 0, BLOCK_SIZE - 1)
  reportModes([first, ...others], report)
  report('edid-new', 'a descriptor holds no colour data, so the EDID says sRGB with gamma 2.2')
  return concatBytes([base, ...extensions])
}
