// Captions that only a fault makes visible. Their ink and paper are neighbouring levels, which the fault pulls apart.
// For example, 60 and 64 become 240 and 1 when VESA data reaches a JEIDA panel. A dark picture, swapped colours and
// swapped links keep neighbouring levels together, so they have no caption. Neither has a fault whose caption another
// likely fault would reveal.
import type { Panel } from '../../panel/panel.ts'
import { type LinkFault, linkFaults } from '../faults.ts'
import type { Colour } from '../frame.ts'
import { type ColourTables, shownColour } from '../link/colour-tables.ts'
import { traceLink } from '../link/link.ts'
import { panelBitMap } from '../link/options.ts'

export interface Caption {
  /** The faults that make it stand out, and that it names. */
  faults: LinkFault[]
  ink: Colour
  paper: Colour
}

/** Differences in levels of 255: text stands out from the first, and is still hidden at the second. */
const STANDS_OUT = 48
const HIDDEN = 9
/** One step of a 6-bit panel. */
const WIDEST_STEP = 4
const MOST_FAULTS_A_CAPTION = 2

/** Greys first, then each colour alone. Small steps come first, since they hide best. */
function* candidates(): Generator<[ink: Colour, paper: Colour]> {
  const tints: Colour[] = [
    [1, 1, 1],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ]
  for (const [red, green, blue] of tints) {
    const at = (level: number): Colour => [red * level, green * level, blue * level]
    for (let step = 1; step <= WIDEST_STEP; step++)
      for (let level = 0; level + step < 256; level++) yield [at(level), at(level + step)]
  }
}

function contrast(tables: ColourTables, ink: Colour, paper: Colour): number {
  const [one, other] = [shownColour(tables, ink), shownColour(tables, paper)]
  return Math.max(Math.abs(one[0] - other[0]), Math.abs(one[1] - other[1]), Math.abs(one[2] - other[2]))
}

const isGrey = ([red, green, blue]: Colour) => red === green && green === blue

/** Captions for those of the panel's likely faults that can have one. No fault has two. */
export function hiddenCaptions(panel: Panel): Caption[] {
  if (!panelBitMap(panel)) return []
  const traced = linkFaults(panel).flatMap((fault) => {
    const link = fault.likely && traceLink(panel, fault.link)
    return link && 'tables' in link ? { fault, tables: link.tables } : []
  })
  const usable: (Caption & { weakest: number })[] = []
  for (const [ink, paper] of candidates()) {
    const contrasts = traced.map(({ tables }) => contrast(tables, ink, paper))
    const faults = traced.filter((_, index) => (contrasts[index] as number) > HIDDEN).map(({ fault }) => fault)
    const weakest = Math.min(...contrasts.filter((difference) => difference > HIDDEN))
    if (faults.length > 0 && faults.length <= MOST_FAULTS_A_CAPTION && weakest >= STANDS_OUT)
      usable.push({ faults, ink, paper, weakest })
  }
  usable.sort(
    (one, other) =>
      one.faults.length - other.faults.length ||
      Number(isGrey(other.paper)) - Number(isGrey(one.paper)) ||
      other.weakest - one.weakest,
  )
  const chosen: Caption[] = []
  for (const { faults, ink, paper } of usable) {
    const isTaken = chosen.some((caption) => caption.faults.some((fault) => faults.includes(fault)))
    if (!isTaken) chosen.push({ faults, ink, paper })
  }
  return chosen
}
