// What a driver has set in its `struct mipi_dsi_device`.
import type { Reference } from '../../../c/run/reference.ts'
import { keyOf } from '../../../c/run/values.ts'
import { FLAG_FAMILIES } from '../../../formats/kernel/flag-families.ts'
import { DSI_FORMATS, type Dsi } from '../../../panel/dsi/dsi.ts'
import { present } from '../../../support/present.ts'
import { numberIn, objectAt } from '../../call.ts'
import { names } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { flagNames, reportLeftOut } from './left-out.ts'
import { ALL_SLICES_IN_PACKET } from './mipi-constants.ts'
import { dscOf } from './pps.ts'

export const LINK_MEMBERS = ['lanes', 'format', 'mode_flags']
/** The bus keeps the first four. A channel other than 0 is reported where it is attached. */
const HARMLESS = names(`host dev name attached channel dsc ${LINK_MEMBERS.join(' ')}`)

interface Attachment {
  device: Reference
  /** A copy of it as it was then. */
  asAttached: Reference
  dsi?: Dsi
  hasChanged?: boolean
}

const attachmentsOf = perRun(() => new Map<number, Attachment>())

function settingsOfDevice(run: Run, device: Reference): Dsi {
  const number = (name: string) => numberIn(run.machine, device, name)
  const flags = () => flagNames(run, FLAG_FAMILIES.dsi, number('mode_flags') & ~ALL_SLICES_IN_PACKET, 'mode_flags')
  return present({
    lanes: run.field('dsi.lanes', () => number('lanes') || undefined),
    format: run.field('dsi.format', () => DSI_FORMATS[number('format')]),
    flags: run.field('dsi.flags', flags),
  })
}

/** Without MODE_LPM, which drivers switch between packets. */
const snapshot = (device: Reference) =>
  LINK_MEMBERS.map((name) => {
    const value = device.member(name).load()
    const isFlags = name === 'mode_flags' && value.kind === 'integer'
    return isFlags ? `${value.value & ~BigInt(FLAG_FAMILIES.dsi.bits.MODE_LPM)}` : keyOf(value)
  })

function differing(device: Reference, { asAttached }: Attachment): string {
  const [now, then] = [snapshot(device), snapshot(asAttached)]
  return LINK_MEMBERS.filter((_, at) => now[at] !== then[at]).join(', ')
}

export function attachDevice(run: Run, link: number, device: Reference): void {
  const attachments = attachmentsOf(run)
  const [earlier, other] = [attachments.get(link), attachments.get(1 - link)]
  if (earlier && earlier.device.span?.block !== device.span?.block)
    reportLeftOut(run, 'the driver attaches two DSI devices to one host, and the descriptor has them as one')
  const own = other && differing(device, other)
  if (own) reportLeftOut(run, `the driver's two links differ in ${own}, and the descriptor has those of the first`)
  const asAttached = run.machine.create(device.type, 'the DSI device')
  asAttached.store(device.load())
  attachments.set(link, { device, asAttached })
}

/** Some hosts copy the settings when the device attaches, and others read them at each power-up. */
export function reportLateSettings(run: Run): void {
  for (const attachment of attachmentsOf(run).values()) {
    const changed = differing(attachment.device, attachment)
    const message = `the driver changes the link's ${changed} after mipi_dsi_attach(), by the end of its ${run.board.phase} step, which only some hosts notice; the descriptor has the earlier values`
    if (changed && !attachment.hasChanged) reportLeftOut(run, message)
    attachment.hasChanged ||= Boolean(changed)
  }
}

const firstAttachment = (run: Run) => attachmentsOf(run).get(0) ?? attachmentsOf(run).get(1)

/** The lanes, the format and the flags. Undefined if nothing is attached. */
export function settingsAtAttach(run: Run): Dsi | undefined {
  const first = firstAttachment(run)
  if (first) first.dsi ??= settingsOfDevice(run, first.asAttached)
  return first?.dsi
}

/** Undefined if the driver has attached nothing. In Linux 6.0, the DSC configuration hangs on the `panel`. */
export function attachedLink(run: Run, panel: Reference | undefined): Dsi | undefined {
  const [device, dsi] = [firstAttachment(run)?.device, settingsAtAttach(run)]
  if (!device) return undefined
  const settings = new Settings(run, device)
  const dsc = run.field('dsi.dsc', () => {
    // A call that is not defined and is given the panel leaves its members unknown, which is no sign of DSC.
    const ofPanel = panel?.member('dsc').load()
    const config = objectAt(
      run.machine,
      ofPanel?.kind === 'pointer' && ofPanel.block ? ofPanel : device.member('dsc').load(),
    )
    if (!config) return undefined
    // Phone forks have a count where mainline has a flag for all.
    const count = device.foreignMembers.includes('dsc_slice_per_pkt') ? settings.number('dsc_slice_per_pkt') : 1
    return dscOf(run, config, settings.number('mode_flags') & ALL_SLICES_IN_PACKET ? 'all' : count)
  })
  settings.reportUnread('the DSI host', HARMLESS)
  return present({ ...dsi, links: attachmentsOf(run).size > 1 ? (2 as const) : undefined, dsc })
}
