// From what an EDID says to a descriptor. What is corrected or assumed on the way is reported.

import type { Finding } from '../../panel/finding.ts'
import { modeLabel, sameSignal } from '../../panel/mode.ts'
import type { Mode, Panel, Reading } from '../../panel/panel.ts'
import { MAX_MODES } from '../../panel/schema/bounds.ts'
import { hexText } from '../../support/bytes.ts'
import { decodeEdid, type Edid } from './decode.ts'
import { BLOCK_SIZE } from './layout.ts'
import { preferredTiming } from './preferred.ts'
import { refreshRangeOf } from './refresh-range.ts'
import { EDID_RULES } from './rules.ts'

/** The mode that the kernel makes of a timing, if any. `warn` gets the end of a sentence about the timing. */
export function usableMode(timing: Mode, warn: (fault: string) => void = () => {}): Mode | undefined {
  const { widthMm: _width, heightMm: _height, ...mode } = timing
  if (Math.max(mode.htotal, mode.vtotal) > 0xffff) return void warn('is too large for a kernel mode and was left out')
  if (mode.hsyncStart > mode.htotal || mode.vsyncStart > mode.vtotal)
    return void warn('starts its sync after the end of blanking; the kernel rejects it, and it was left out')
  for (const [end, total] of [
    ['hsyncEnd', 'htotal'],
    ['vsyncEnd', 'vtotal'],
  ] as const) {
    if (mode[end] <= mode[total]) continue
    warn(`has ${end} ${mode[end]} past ${total} ${mode[total]}; it was cut to the total, as the kernel does`)
    mode[end] = mode[total]
  }
  return mode
}

function usableModes(edid: Edid, findings: Finding[]): Mode[] {
  const modes: Mode[] = []
  for (const [index, timing] of edid.modes.entries()) {
    const warn = (fault: string) => {
      const message = `timing ${index + 1} (${modeLabel(timing)}) ${fault}`
      findings.push(EDID_RULES.finding('edid-timing', message))
    }
    const mode = usableMode(timing, warn)
    if (!mode || modes.some((other) => sameSignal(other, mode))) continue
    if (modes.length === MAX_MODES) {
      warn(`and those after it were left out: a descriptor holds ${MAX_MODES} modes`)
      break
    }
    modes.push(mode)
  }
  return modes
}

/** The modes keep the EDID's order, so a preferred one that is not the first has to be marked. */
function withPreferredMarked(modes: Mode[], timing: Mode | undefined): Mode[] {
  const preferred = timing && usableMode(timing)
  const index = preferred ? modes.findIndex((mode) => sameSignal(mode, preferred)) : 0
  return modes.map((mode, at) => (at > 0 && at === index ? { ...mode, type: ['DRIVER', 'PREFERRED'] } : mode))
}

/** mm. An 18.4-inch laptop's panel is 408 mm wide. */
const WIDEST_LAPTOP = 420

/** The size in mm where it can be believed, else the one in cm. */
function chooseSize({ modes: [mode], screenCm }: Edid, findings: Finding[]): Pick<Panel, 'size' | 'inferred'> {
  const fine = mode?.widthMm && mode.heightMm ? { width: mode.widthMm, height: mode.heightMm } : undefined
  if (!screenCm) return fine ? { size: fine } : {}
  const coarse = { width: screenCm.width * 10, height: screenCm.height * 10 }
  const fromCoarse = { size: coarse, inferred: { size: 'the EDID gives a usable size only to the nearest cm' } }
  if (!fine || !mode) return fromCoarse
  if (Math.abs(fine.width - coarse.width) <= 15 && Math.abs(fine.height - coarse.height) <= 15) return { size: fine }
  const skew = ({ width, height }: typeof coarse) =>
    Math.abs(Math.log((width / height) * (mode.vdisplay / mode.hdisplay)))
  // Some EDIDs put centimetres, or an aspect ratio, in the millimetre fields.
  const isUsable = fine.width > coarse.width / 4 && skew(fine) <= skew(coarse) + 0.05
  // Others keep the timing of a monitor that they were copied from.
  const believeFine = isUsable && (fine.width <= WIDEST_LAPTOP || coarse.width > WIDEST_LAPTOP)
  const message = `the timing says ${fine.width} × ${fine.height} mm and the base block ${screenCm.width} × ${screenCm.height} cm; the ${believeFine ? 'first' : 'second'} was taken: measure the panel, and pass --set size.width=MM --set size.height=MM`
  findings.push(EDID_RULES.finding('edid-size', message))
  return believeFine ? { size: fine, inferred: { size: 'the EDID gives two sizes' } } : fromCoarse
}

function inferLink({ interface: link, spwg, bpc }: Edid): Panel {
  if (link === 'displayport')
    return { connector: 'edp', inferred: { connector: 'the EDID says DisplayPort, which on a built-in panel is eDP' } }
  if (spwg?.links === undefined) return {}
  const lvds: Panel = {
    connector: 'lvds',
    links: spwg.links,
    inferred: { connector: "the EDID's SPWG descriptor counts LVDS links" },
  }
  if (bpc !== 6) return lvds
  return {
    ...lvds,
    busFormat: 'RGB666_1X7X3_SPWG',
    inferred: { ...lvds.inferred, busFormat: '6-bit LVDS has only this format' },
  }
}

/** The descriptor for one binary EDID. */
export function edidToReading(bytes: Uint8Array): Reading {
  const edid = decodeEdid(bytes)
  const { vendor, productId, name, bpc } = edid
  const findings = [...edid.findings]
  const declared = bytes.subarray(0, edid.blocks * BLOCK_SIZE)
  const modes = withPreferredMarked(
    usableModes(edid, findings),
    edid.blocks > 1 ? preferredTiming(declared) : undefined,
  )
  const refresh = refreshRangeOf(declared)
  const size = chooseSize(edid, findings)
  const link = inferLink(edid)
  const inferred = { ...link.inferred, ...size.inferred }
  const panel: Panel = {
    ...(name && { model: name }),
    ...link,
    ...(bpc && { bpc }),
    ...size,
    ...(modes.length > 0 && { modes }),
    ...(refresh && { limits: { refresh } }),
    edid: { vendor, productId, ...(name && { name }), bytes: hexText(declared) },
    ...(Object.keys(inferred).length > 0 && { inferred }),
  }
  return { panel, findings }
}
