import type { BusFlag, BusFormat, Connector, ModeFlag, ModeType, TimingFlag } from './constants.ts'
import type { DeviceTreeNode } from './device-tree-node.ts'
import type { Dsi } from './dsi/dsi.ts'
import type { Evidence, Question } from './evidence.ts'
import type { Finding } from './finding.ts'
import type { Spi, SpiStep, SpiWiring } from './spi/spi.ts'

/** The version that descriptor files carry as `formatVersion`. */
export const FORMAT_VERSION = 1

/** A datasheet's min / typ / max columns. A dash in the table is an absent key. */
export interface Range {
  min?: number
  typ?: number
  max?: number
}

/** `struct drm_display_mode`. Dual-link panels hold whole-panel figures. */
export interface Mode {
  /** Pixel clock, kHz. A DBI panel needs none, and may have 0. */
  clock: number
  /** Active pixels. */
  hdisplay: number
  /** Pixels: active + front porch. */
  hsyncStart: number
  /** Pixels: active + front porch + sync. */
  hsyncEnd: number
  /** Pixels: active + front porch + sync + back porch. */
  htotal: number
  /** Active lines. */
  vdisplay: number
  /** Lines: active + front porch. */
  vsyncStart: number
  /** Lines: active + front porch + sync. */
  vsyncEnd: number
  /** Lines: active + front porch + sync + back porch. */
  vtotal: number
  /** Pixels. */
  hskew?: number
  /** Times that each line is scanned. */
  vscan?: number
  flags?: ModeFlag[]
  /** Where no mode of a panel has a type, the first is the preferred one. */
  type?: ModeType[]
  /** mm. */
  widthMm?: number
  /** mm. */
  heightMm?: number
  name?: string
}

/** `struct timing_entry`. */
export type TimingEntry = Required<Range>

/** `struct display_timing`: horizontal figures in pixels, vertical ones in lines. */
export interface Timing {
  /** Pixel clock, Hz. */
  pixelclock: TimingEntry
  hactive: TimingEntry
  hfrontPorch: TimingEntry
  hbackPorch: TimingEntry
  hsyncLen: TimingEntry
  vactive: TimingEntry
  vfrontPorch: TimingEntry
  vbackPorch: TimingEntry
  vsyncLen: TimingEntry
  flags?: TimingFlag[]
}

/** The driver's delays, in whole ms. */
export interface Delay {
  /** Supply switched on → video. Not in panel-edp. */
  prepare?: number
  /** Video → backlight on. eDP: T6 min + the larger of T7 max and T8 min. */
  enable?: number
  /** Backlight off → video off. eDP: T9 min. */
  disable?: number
  /** Least time from switching the supply off to switching it on again. eDP: T12 min. */
  unprepare?: number
  /** panel-edp: supply on → HPD can be trusted. */
  hpdReliable?: number
  /** panel-edp: the wait where HPD is not wired. T3 max. */
  hpdAbsent?: number
  /** panel-edp: least time from supply on to backlight on. */
  poweredOnToEnable?: number
  /** panel-edp: least time from the end of prepare to backlight on. */
  prepareToEnable?: number
  /** panel-edp, from Linux 7.3: video off → supply off. T10 min. */
  preUnprepare?: number
}

/** The datasheet's timing table for the whole panel. If a table is for one of two links, its clock and horizontal figures are doubled. */
export interface Limits {
  /** kHz. */
  clock?: Range
  /** Hz. */
  refresh?: Range
  /** Pixels, as are the other horizontal figures. */
  htotal?: Range
  hblank?: Range
  hfrontPorch?: Range
  hsyncLen?: Range
  hbackPorch?: Range
  /** Lines, as are the other vertical figures. */
  vtotal?: Range
  vblank?: Range
  vfrontPorch?: Range
  vsyncLen?: Range
  vbackPorch?: Range
}

/** One row of a power sequence table, in ms. */
export interface Interval extends Range {
  /** The datasheet's name for it, such as `T2`. */
  symbol?: string
  description?: string
}

/** The intervals of a power cycle in their order, each with the words that reports use for it. */
export const INTERVAL_LABELS = {
  supplyRise: 'supply rise',
  supplyToBlackVideo: 'supply up → black video',
  supplyToHpd: 'supply up → HPD high',
  supplyToVideo: 'supply up → video',
  videoToPicture: 'video → picture shown',
  videoToBacklight: 'video → backlight on',
  backlightOffToVideoOff: 'backlight off → video off',
  videoOffToSupplyOff: 'video off → supply down',
  supplyFall: 'supply fall',
  supplyOffTime: 'supply off time',
  ledSupplyRise: 'LED supply rise',
  ledSupplyToPwm: 'LED supply up → PWM',
  pwmToLedEnable: 'PWM → LED enable',
  ledDisableToPwmOff: 'LED disable → PWM off',
  pwmOffToLedSupplyOff: 'PWM off → LED supply down',
  ledSupplyFall: 'LED supply fall',
} as const
/** The name of one interval of a power cycle, such as `supplyToVideo`. */
export type IntervalName = keyof typeof INTERVAL_LABELS
export const INTERVAL_NAMES = Object.keys(INTERVAL_LABELS) as IntervalName[]

/** The datasheet's power sequence. Ramps are intervals of their own: "supply up" is the end of the rise. */
export type PowerSequence = { [Name in IntervalName]?: Interval } & {
  /** Rows with no meaning among the named ones. They are shown, never judged. */
  unassigned?: Interval[]
}

/** The datasheet's ratings for the backlight. */
export interface BacklightRatings {
  /** `led` has a driver on the panel; `led-strings` needs one on the board. */
  kind?: 'led' | 'led-strings' | 'ccfl'
  /** How the panel takes its brightness. */
  control?: ('pwm' | 'smbus' | 'dcs')[]
  /** Hz. */
  pwmFrequency?: Range
  /** Percent. */
  pwmDuty?: Range
  /** The codes that SMBus or DCS takes. */
  brightness?: Range
  /** V, at the panel's backlight input. */
  voltage?: Range
  /** mA, at the panel's backlight input. */
  current?: Range
  /** mA, through one LED string or, rms, through the lamp. */
  lampCurrent?: Range
  /** W. */
  power?: Range
}

/** The logic supply. */
export interface SupplyRatings {
  /** V. */
  voltage?: Range
  /** V: past these the panel is damaged. */
  absoluteVoltage?: Range
  /** mA. */
  current?: Range
  /** mA. */
  inrushCurrent?: Range
  /** mV, peak to peak. */
  ripple?: Range
  /** W. */
  power?: Range
}

/** How the panel identifies itself in its EDID. */
export interface EdidIdentity {
  /** The three-letter PNP id, such as `AUO`. */
  vendor?: string
  productId?: number
  /** The model as the EDID spells it, which may not be the datasheet's. */
  name?: string
  /** The whole EDID in lower-case hex. */
  bytes?: string
}

/** One display panel. What its source does not say is absent. */
export interface Panel {
  /** The device-tree compatible, such as `auo,b089aw01-v2`. */
  compatible?: string
  /** The maker's name. */
  manufacturer?: string
  model?: string
  connector?: Connector
  /** LVDS links. */
  links?: number
  edp?: {
    /** Main-link lanes. */
    lanes?: number
    /** Mbit/s a lane, such as 2700. */
    linkRate?: number
  }
  dsi?: Dsi
  /** The panel takes its commands over SPI. */
  spi?: Spi
  /** Bits per colour. */
  bpc?: number
  busFormat?: BusFormat
  busFlags?: BusFlag[]
  /** The active area, mm. Kernel entries round it. */
  size?: { width: number; height: number }
  /** Fixed modes. A panel has these or `timings`. */
  modes?: Mode[]
  timings?: Timing[]
  delay?: Delay
  limits?: Limits
  powerSequence?: PowerSequence
  backlight?: BacklightRatings
  supply?: SupplyRatings
  edid?: EdidIdentity
  /** The values that no source states: a path such as `delay.prepare`, and how its value was reached. */
  inferred?: Record<string, string>
  /** What an engineer should know and no field holds. */
  notes?: string[]
}

/** What a Raspberry Pi's config.txt says beside the panel. */
export interface RpiExtras {
  /** The overlay that `parameters` belong to. */
  overlay?: string
  /** Such as `rotate=180`. */
  parameters?: string[]
  /** The conditional filters that the panel stands under, such as `pi4`. */
  filters?: string[]
  /** Whole lines, such as `gpio=18=op,dh`, with the headings of their filters. */
  lines?: string[]
}

/** What every reader produces for each panel that it finds. */
export interface Reading {
  panel: Panel
  /** What the reader noticed in the source. The checker's findings are not included. */
  findings: Finding[]
  /** Further names that `--panel` takes: a C identifier, a node name, another compatible. */
  aliases?: string[]
  /** For a panel from a device tree: its node. Pass it to `checkPanel` to judge by the driver that will bind. */
  node?: DeviceTreeNode
  /** The panel was read from a driver of its own. Pass it to `checkPanel` to leave out panel-simple's rules. */
  hasOwnDriver?: boolean
  evidence?: Evidence[]
  /** Where source code states each value: a path such as `dsi.on.12`, and `line 340`. The path '' is the panel itself. */
  locations?: Record<string, string>
  /** For a panel from a kernel tree: the file that holds it. */
  file?: string
  /** What only a person can settle. Supplying a question's fields answers it. */
  questions?: Question[]
  /** Steps that the source's driver sends after any init code, such as fbtft's address mode. `withInitCode` keeps them. */
  afterInitCode?: SpiStep[]
  /** How the source's board connects an SPI panel. The writers use it where the user names no line. */
  wiring?: SpiWiring
  /** For a panel from a config.txt. Pass it to `toRpiConfig` as `extras`, to keep it. */
  rpiExtras?: RpiExtras
  /** What the source says of the panel and a descriptor file cannot hold. */
  unsaved?: string[]
}

/** The result of reading one source. */
export interface Source {
  readings: Reading[]
  /** Findings that belong to no one panel. */
  findings: Finding[]
}

/** A panel's id as `AUO 0x30ed`. */
export function edidIdLabel({ vendor, productId }: EdidIdentity = {}): string | undefined {
  if (vendor === undefined || productId === undefined) return undefined
  return `${vendor} 0x${productId.toString(16).padStart(4, '0')}`
}

/** The name that reports give a panel. */
export function panelName(panel: Panel): string {
  return panel.compatible ?? panel.model ?? edidIdLabel(panel.edid) ?? 'panel'
}
