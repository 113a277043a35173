// A Raspberry Pi's config.txt: the panels that it describes, under each of its filters.
import { PanelkitError } from '../../panel/errors.ts'
import type { Reading, Source } from '../../panel/panel.ts'
import { pastedLines } from '../modeline/paste.ts'
import { firmwareReadings, hdmiModeReadings, whyNoFirmwareMode } from './read-firmware.ts'
import { assumedOverlayReadings, overlayReadings, PANEL_OVERLAYS, scopesOf } from './read-overlays.ts'
import { configSettings, holdWith, type Setting, type View, viewsOf } from './settings.ts'
import { unreadLines } from './unread-lines.ts'

interface Found {
  filters: readonly string[]
  reading: Reading
  /** Equal for two readings of the same panel on the same board. */
  identity: string
}

const sameKind = (a: Found, b: Found) => a.reading.aliases?.[0] === b.reading.aliases?.[0]
const isBroader = (a: Found, b: Found) => a.filters !== b.filters && holdWith(b.filters, a.filters)

/** Shared lines that leave a figure to the filters below them are no panel by themselves. */
function isOnlyShared(found: Found, all: readonly Found[]): boolean {
  const narrower = all.filter((other) => sameKind(found, other) && isBroader(found, other))
  const defaults = Object.keys(found.reading.panel.inferred ?? {}).filter((path) => /^(?:timings|dsi)\./.test(path))
  return (
    narrower.length > 0 && defaults.some((path) => narrower.every(({ reading }) => !reading.panel.inferred?.[path]))
  )
}

/** A filter has a panel of its own where its lines change that of a broader view. */
function readViews(views: readonly View[], read: (settings: Setting[]) => Reading[]): Reading[] {
  const all = views.flatMap(({ filters, settings }) =>
    read(settings).map((reading) => {
      const { panel, aliases, wiring, rpiExtras, afterInitCode } = reading
      return { filters, reading, identity: JSON.stringify([panel, aliases, wiring, rpiExtras, afterInitCode]) }
    }),
  )
  const own = all.filter((found) => !all.some((other) => other.identity === found.identity && isBroader(other, found)))
  return own
    .filter((found) => !isOnlyShared(found, own))
    .map(({ filters, reading }) => ({
      ...reading,
      aliases: reading.aliases?.map((name) => [...filters, name].join(':')),
      rpiExtras: { ...reading.rpiExtras, filters: [...filters] },
    }))
}

/**
 * Reads the panels of a Raspberry Pi's config.txt: the firmware's timings and mode numbers, and the parameters of the
 * vc4-kms-dpi-generic, vc4-kms-dsi-generic, mipi-dbi-spi and fbtft overlays.
 */
export function readRpiConfig(input: string | Uint8Array): Source {
  const settings = configSettings(pastedLines(input, 'config.txt'))
  const views = viewsOf(settings)
  const used = new Set<Setting>()
  const hasOverlay = scopesOf(settings).some(({ name }) => PANEL_OVERLAYS.includes(name))
  const panels = readViews(views, (view) => {
    const overlays = (hasOverlay ? overlayReadings : assumedOverlayReadings)(view, used)
    return [...overlays, ...firmwareReadings(view, used, overlays.length > 0)]
  })
  // Beside a panel, the number of an HDMI mode is for a monitor.
  const readings = panels.length > 0 ? panels : readViews(views, (view) => hdmiModeReadings(view, used))
  const { lines, findings } = unreadLines(settings, used)
  if (readings.length > 0)
    return { readings: readings.map((each) => ({ ...each, rpiExtras: { ...each.rpiExtras, lines } })), findings }
  const unread = findings.findLast(({ rule }) => rule === 'rpi-key')?.message
  const hint = scopesOf(settings).some(({ name }) => name && !name.startsWith('vc4-'))
    ? ". For a display's own fbtft overlay, give its .dtbo or .dts file as SOURCE, and each parameter of its line with --property NAME=VALUE"
    : ''
  throw new PanelkitError(
    'not-found',
    whyNoFirmwareMode(settings) ??
      `it has no active dpi_timings, hdmi_timings or mode number, and none of the overlays ${PANEL_OVERLAYS.join(', ')}${unread ? `; ${unread}` : ''}${hint}`,
  )
}
