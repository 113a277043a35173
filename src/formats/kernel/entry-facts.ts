// What an entry needs of a panel, and what it cannot hold.

import { type DelayName, EDP_DELAYS, SIMPLE_DELAYS } from '../../panel/delays.ts'
import { needsOwnDriver } from '../../panel/dsi/dsi.ts'
import { missingFact, PanelkitError, setFlags } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { modesOf } from '../../panel/mode.ts'
import { MODE_SETTINGS } from '../../panel/mode-fields.ts'
import { edidIdLabel, type Panel, panelName } from '../../panel/panel.ts'
import { refuseSpiPanel } from '../../panel/spi/refusal.ts'
import { hasEdpDriver } from './old-edp.ts'
import { ENTRY_RULES } from './rules.ts'
import { DEFAULT_TARGET, type KernelTarget } from './target/target.ts'

type Gap = [what: string, ...settings: string[]]

/** The device-tree prefixes of the makers whose PNP id is not their prefix. */
const VENDOR_PREFIXES: Record<string, string> = {
  APP: 'apple',
  CMN: 'innolux',
  CMO: 'chimei',
  CPT: 'chunghwa',
  CSO: 'csot',
  HSD: 'hannstar',
  LEN: 'lenovo',
  LGD: 'lg',
  LPL: 'lg',
  SDC: 'samsung',
  SEC: 'samsung',
  SHP: 'sharp',
  TMA: 'tianma',
}

const slug = (text = '') => (text.toLowerCase().match(/[a-z0-9]+/g) ?? []).join('-')

function compatibleGap({ edid, model }: Panel): Gap {
  const vendor = VENDOR_PREFIXES[edid?.vendor ?? ''] ?? slug(edid?.vendor)
  const product = slug(model ?? edid?.name)
  return [`a compatible${vendor && product && ` (perhaps ${vendor},${product})`}`, 'compatible=VENDOR,MODEL']
}

const heldDelays = ({ connector }: Panel): readonly DelayName[] => (connector === 'edp' ? EDP_DELAYS : SIMPLE_DELAYS)
const hasDelays = (panel: Panel) => heldDelays(panel).some((name) => panel.delay?.[name] !== undefined)
const delaySettings = (names: readonly DelayName[]) => names.map((name) => `delay.${name}=MS`)

function* edpGaps(panel: Panel, target: KernelTarget): Generator<Gap> {
  if (!hasEdpDriver(target)) {
    const [what, ...settings] = compatibleGap(panel)
    if (!panel.compatible) yield [`${what}, since ${target.name} keeps eDP panels in panel-simple`, ...settings]
    if (modesOf(panel).length === 0) yield ['a mode', ...MODE_SETTINGS]
  } else if (!edidIdLabel(panel.edid)) {
    yield ['the EDID id that panel-edp matches', 'edid.vendor=ABC', 'edid.productId=0xNNNN']
  }
  if (!hasDelays(panel)) {
    yield [
      "delays, which no EDID gives (the datasheet's T3 max, T12 min, and the larger of T7 max and T8 min)",
      ...delaySettings(['hpdAbsent', 'unprepare', 'enable']),
    ]
  }
}

function* simpleGaps(panel: Panel): Generator<Gap> {
  const { connector, dsi } = panel
  if (!connector) yield ['a connector (lvds, dpi, dsi or edp; edp needs delays and no compatible)', 'connector=TYPE']
  if (!panel.compatible) yield compatibleGap(panel)
  if (modesOf(panel).length === 0) yield ['a mode', ...MODE_SETTINGS]
  if (connector === 'lvds' && !panel.busFormat) {
    yield ['a bus format (jeida-18, vesa-24 or jeida-24)', 'busFormat=FORMAT']
  }
  if (connector === 'dsi' && dsi?.lanes === undefined) yield ['a lane count', 'dsi.lanes=N']
  if (connector === 'dsi' && !dsi?.format) yield ['a pixel format (such as RGB888)', 'dsi.format=FORMAT']
}

/** Throws unless the panel has all that its entry needs. With `force`, it returns what it lacks as a finding. */
export function requireFacts(panel: Panel, force = false, target = DEFAULT_TARGET): Finding[] {
  refuseSpiPanel(panel, 'a panel-simple entry')
  if (needsOwnDriver(panel.dsi)) {
    throw new PanelkitError(
      'unsupported',
      `${panelName(panel)} needs commands or a reset pulse, which a panel-simple entry would lose; "panelkit gen driver" writes a driver that sends them`,
    )
  }
  const gaps = [...(panel.connector === 'edp' ? edpGaps(panel, target) : simpleGaps(panel))]
  if (gaps.length === 0) return []
  const lacks = `lacks ${gaps.map(([what]) => what).join(' and ')}`
  const settings = gaps.flatMap(([, ...own]) => own)
  if (!force) throw missingFact(`the entry for ${panelName(panel)} ${lacks}`, ...settings)
  const { message } = missingFact(`the entry ${lacks}`, ...settings)
  return [ENTRY_RULES.finding('entry-incomplete', message)]
}

/** Delays that the driver will take as zero. A panel with none at all is the checker's to report. */
export function* absentDelays(panel: Panel): Generator<Finding> {
  if (!hasDelays(panel)) return
  const expected: readonly DelayName[] = panel.connector === 'edp' ? ['hpdAbsent', 'unprepare'] : SIMPLE_DELAYS
  const absent = expected.filter((name) => panel.delay?.[name] === undefined)
  if (absent.length === 0) return
  yield ENTRY_RULES.finding(
    'entry-no-delay',
    `the source gives no ${absent.join(' or ')} delay, so the driver will not wait; take the figures from the datasheet's power sequence: ${setFlags(...delaySettings(absent))}`,
  )
}

/** What the panel states and the driver's structs have no place for. */
export function* losses(panel: Panel): Generator<Finding> {
  const driver = panel.connector === 'edp' ? 'panel-edp' : 'panel-simple'
  const held = heldDelays(panel)
  for (const [name, ms] of Object.entries(panel.delay ?? {})) {
    if (!ms || held.includes(name as DelayName)) continue
    yield ENTRY_RULES.finding(
      'entry-delay-dropped',
      `${driver} has no ${name} delay, so its ${ms} ms are left out; it holds ${held.join(', ')}`,
    )
  }
  if (panel.connector !== 'edp' && (panel.timings?.length ?? 0) > 1) {
    yield ENTRY_RULES.finding(
      'entry-no-preferred',
      'panel-simple prefers none of several timings; give them as modes to have the first preferred',
    )
  }
}
