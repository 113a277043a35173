// What a board can send over DPI wires that were laid for another format. A wire stays on its numbered line.
import { type BitMap, bitMapOf, depthOf, emulatedFormats } from './bit-maps.ts'
import type { LinkOptions } from './options.ts'
import { route } from './routing.ts'

/** The signals of a bus, by the number of their line. */
const signalsByLine = ({ groups }: BitMap) => groups.flat().reverse()

/** Only between these does a signal's name tell its weight: R5 is the highest bit of six, but not of eight. */
const mapsAsDeepAs = (own: BitMap) =>
  emulatedFormats('dpi')
    .flatMap((format) => bitMapOf(format) ?? [])
    .filter((map) => [...'RGB'].every((colour) => depthOf(map, colour) === depthOf(own, colour)))

/** The format that puts each input's own signal on the line that `wiring` joined it to for `sender`. */
export function formatForWires(sender: BitMap, panel: BitMap, wiring: LinkOptions['wiring']): BitMap | undefined {
  if (wiring === 'straight') return panel
  const lines = signalsByLine(sender)
  const wires = [...route(sender, panel, { wiring })].map(([input, { signal }]) => ({
    input,
    line: lines.indexOf(signal),
  }))
  return mapsAsDeepAs(panel).find((map) => wires.every(({ input, line }) => signalsByLine(map)[line] === input))
}

/** Whether a padded format on wires that are all straight gives the panel the same signals as this fault. */
export function looksLikePadding(sender: BitMap, panel: BitMap, wiring: LinkOptions['wiring']): boolean {
  const arriving = (map: BitMap, options: LinkOptions) => JSON.stringify([...route(map, panel, options)])
  return mapsAsDeepAs(sender).some((map) => arriving(map, { wiring: 'straight' }) === arriving(sender, { wiring }))
}
