// What every part of a driver is written from.
import type { Dsi, DsiLinkMode } from '../../panel/dsi/dsi.ts'
import type { ReportOptions } from '../../panel/finding.ts'
import type { Mode, Panel } from '../../panel/panel.ts'
import type { KernelFeature } from '../kernel/target/features.ts'
import type { KernelTarget } from '../kernel/target/target.ts'
import type { Code } from './c-code.ts'

export interface Driver extends ReportOptions {
  panel: Panel
  /** The supplies, pins and steps. For an SPI panel this is its `spi`. */
  dsi: Dsi
  /** The preferred mode first, and each mode once. */
  modes: Mode[]
  /** Of the C symbols. */
  prefix: string
  target: KernelTarget
}

const REMEMBERING = new WeakMap<KernelTarget, KernelTarget>()

/** A target that looks each feature up only once. A driver asks for most statements, and a tree is searched each time. */
export function remembering(target: KernelTarget): KernelTarget {
  const known = REMEMBERING.get(target)
  if (known) return known
  const answers = new Map<KernelFeature, boolean>()
  const has = (feature: KernelFeature) =>
    answers.get(feature) ?? (answers.set(feature, target.has(feature)).get(feature) as boolean)
  const wrapper = { name: target.name, version: target.version, has }
  REMEMBERING.set(target, wrapper)
  return wrapper
}

export const isOnSpi = ({ panel }: Driver): boolean => panel.spi !== undefined

export const isDual = ({ dsi }: Driver): boolean => dsi.links === 2

/** The C expression for the device of each link. */
export const linksOf = (driver: Driver): [string, ...string[]] =>
  isDual(driver) ? ['ctx->dsi[0]', 'ctx->dsi[1]'] : ['ctx->dsi']

export const switchLinkMode = (driver: Driver, mode: DsiLinkMode): Code =>
  linksOf(driver).map((link) => `\t${link}->mode_flags ${mode === 'lp' ? '|= ' : '&= ~'}MIPI_DSI_MODE_LPM;`)

/** Before Linux 6.6, each driver kept this state itself. */
export const tracksPrepared = ({ target }: Driver): boolean => !target.has('drm_panel.prepared')

export const contextOfPanel = ({ prefix }: Driver): string => `\tstruct ${prefix} *ctx = to_${prefix}(panel);`
