// The lines of a config.txt that went into no panel: each is harmless, or is named in a warning and kept.
import type { Finding } from '../../panel/finding.ts'
import { isHarmlessKey, KeyAccount } from '../../panel/keys.ts'
import { underFilters } from './extras.ts'
import { DISPLAY_KEYS, HARMLESS_DRIVER_PARAMETERS, HARMLESS_OVERLAYS, HARMLESS_SETTINGS } from './keys.ts'
import { OVERLAY } from './overlay.ts'
import {
  hasPanelParameter,
  overlayNameOf,
  PANEL_OVERLAYS,
  parametersOn,
  scopeAdvice,
  scopesOf,
} from './read-overlays.ts'
import { RPI_RULES } from './rules.ts'
import type { Setting } from './settings.ts'

const MOST_WARNINGS = 10
/** The overlays of single products, such as vc4-kms-dsi-7inch. */
const READY_MADE = /^vc4-kms-(?:d[ps]i-(?!gen)|kippah|vga666)/

/** What to do about a key that shapes the picture. */
function adviceOn(setting: Setting): string | undefined {
  const { key, value } = setting
  if (key === 'dtoverlay' && READY_MADE.test(value))
    return `${overlayNameOf(setting).slice(0, 80)} has a panel of its own, whose timing is not in this file; if that is the panel in use, paste the output of kmsprint`
  if (key === 'include')
    return `the include of ${value.slice(0, 80)} is not followed; if it has lines of the panel, paste them in`
  if (!/^display_(?:lcd_)?rotate$/.test(key) || !/^[123]$/.test(value)) return undefined
  return `the KMS driver ignores ${key}; to turn a DPI panel as before, pass --rotate ${Number(value) * 90} to "gen rpi"`
}

/** A line, and the names in it that a warning must give. */
type Unread = [Setting, string[]]

const namesOn = (setting: Setting) => parametersOn(setting).map(([name]) => name)
const isStray = (setting: Setting) => setting.key === 'dtparam' && hasPanelParameter(setting)

function strayFindings(settings: readonly Setting[], used: Set<Setting>): Finding[] {
  const overlay = scopesOf(settings).find(({ name }) => PANEL_OVERLAYS.includes(name))?.name ?? OVERLAY
  const stray = settings.filter((setting) => !used.has(setting) && isStray(setting))
  return stray.slice(0, MOST_WARNINGS).map((setting) => {
    const message = `this line does not reach the panel, so ${namesOn(setting).join(', ').slice(0, 200)} was not read; ${scopeAdvice(overlay)}`
    return RPI_RULES.finding('rpi-parameter', message, setting.line.place)
  })
}

/** The line that loads the graphics driver stays in the user's file, so its parameters are named and not kept. */
function driverLineFindings(settings: readonly Setting[]): Finding[] {
  const lines = settings.filter(({ key, value }) => key === 'dtoverlay' && /^vc4-f?kms-v3d/.test(value))
  return lines.slice(0, MOST_WARNINGS).flatMap((setting) => {
    const names = namesOn(setting).filter((name) => !isHarmlessKey(name, HARMLESS_DRIVER_PARAMETERS))
    const message = `this line is the graphics driver's, so ${names.join(', ').slice(0, 200)} was not read; a panel's parameters belong to its own overlay`
    return names.length > 0 ? RPI_RULES.finding('rpi-parameter', message, setting.line.place) : []
  })
}

/** An overlay's parameters share its fate. Those of the base tree stand alone. */
function unreadOverlayLines(settings: readonly Setting[], used: Set<Setting>): Unread[] {
  return scopesOf(settings).flatMap(({ name, settings: all }) => {
    const lines = all.filter((setting) => !used.has(setting))
    if (!isHarmlessKey(name, HARMLESS_OVERLAYS))
      return lines.map((setting): Unread => [setting, setting.key === 'dtoverlay' ? [name] : []])
    const isForOtherDevice = !/^(?:vc4-|dpi|$)/.test(name)
    return lines
      .filter((setting) => setting.key === 'dtparam' && !isForOtherDevice && !isStray(setting))
      .map((setting): Unread => [setting, namesOn(setting)])
      .filter(([, names]) => names.length > 0)
  })
}

/** `lines` are the lines to keep, with the headings of their filters. */
export function unreadLines(
  settings: readonly Setting[],
  used: Set<Setting>,
): { lines: string[]; findings: Finding[] } {
  const findings = [...strayFindings(settings, used), ...driverLineFindings(settings)]
  const others = settings.filter(
    (setting) =>
      !used.has(setting) &&
      !/^dt(?:overlay|param)$/.test(setting.key) &&
      !isHarmlessKey(setting.key, HARMLESS_SETTINGS),
  )
  const unread = [
    ...unreadOverlayLines(settings, used),
    ...others.map((setting): Unread => [setting, [setting.key]]),
  ].sort(([a], [b]) => a.line.number - b.line.number)
  const names = [...new Set(unread.flatMap(([, each]) => each))]
  if (names.length > 0) {
    const list = new KeyAccount(
      [],
      [...DISPLAY_KEYS, ...PANEL_OVERLAYS, ...names.filter((name) => READY_MADE.test(name))],
    ).listed(names)
    const message = `only "gen rpi" keeps the lines for ${list}, which panelkit does not read`
    findings.push(RPI_RULES.finding('rpi-key', message, { line: unread[0]?.[0].line.number }))
  }
  for (const [setting] of unread) {
    const advice = findings.length <= 2 * MOST_WARNINGS && adviceOn(setting)
    if (advice) findings.push(RPI_RULES.finding('rpi-key', advice, setting.line.place))
  }
  const lines = unread.flatMap(([{ key, value, filters }]) =>
    underFilters(filters, [`${key}${key === 'include' ? ' ' : '='}${value}`]),
  )
  return { lines, findings }
}
