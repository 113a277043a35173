import type { Dsc } from './dsc.ts'

/** MIPI_DSI_FMT_*, with the bits that a pixel takes on the link. */
export const DSI_FORMAT_BITS = { RGB888: 24, RGB666: 24, RGB666_PACKED: 18, RGB565: 16, RGB101010: 30 } as const
/** A pixel format of the link. */
export type DsiFormat = keyof typeof DSI_FORMAT_BITS
export const DSI_FORMATS = Object.keys(DSI_FORMAT_BITS) as DsiFormat[]

/** MIPI_DSI_* mode flags. A flag's index is its bit in Linux 6.1 and 6.12. */
export const DSI_FLAGS = [
  'MODE_VIDEO',
  'MODE_VIDEO_BURST',
  'MODE_VIDEO_SYNC_PULSE',
  'MODE_VIDEO_AUTO_VERT',
  'MODE_VIDEO_HSE',
  'MODE_VIDEO_NO_HFP',
  'MODE_VIDEO_NO_HBP',
  'MODE_VIDEO_NO_HSA',
  'MODE_VSYNC_FLUSH',
  'MODE_NO_EOT_PACKET',
  'CLOCK_NON_CONTINUOUS',
  'MODE_LPM',
  'HS_PKT_END_ALIGNED',
] as const
/** A mode flag of the link. */
export type DsiFlag = (typeof DSI_FLAGS)[number]

/** Low-power or high-speed transmission. */
export type DsiLinkMode = 'lp' | 'hs'

/** One step of a sequence. It has at most one action: a write, a pin or a supply. The order is `mode`, that, `delay`. */
export interface DsiStep {
  /** A DCS write: a command's name or code, then its parameters, in hex. `set_pixel_format 77`, `B9 FF 83 94`. */
  dcs?: string
  /** A generic write, in hex. */
  generic?: string
  /** The packets that some video-mode panels take in place of DCS. */
  peripheral?: 'turn_on' | 'shutdown'
  /** Sends the DSC picture parameter set, which the kernel computes from `dsc`. */
  pps?: true
  /** Turns the panel's decompression on or off. */
  compression?: boolean
  /** Sets a pin to its active level: `reset`, `enable` or one of `pins`. */
  assert?: string
  /** Sets a pin to its inactive level. */
  release?: string
  /** Switches one of `supplies` on. If `on` or `postOn` does so first, the usual power-up leaves that supply out. */
  supplyOn?: string
  /** Switches one of `supplies` off. If `preOff` or `off` does so last, the usual power-down leaves that supply out. */
  supplyOff?: string
  /** With two links, the only one that takes this write: 0 or 1. */
  link?: number
  /** The data type that a vendor tree states, where Linux picks another for that length. It is checked, not sent. */
  type?: number
  /** Bytes that a vendor tree lists past the end of a short packet, and that its kernel never sends. */
  unsent?: string
  /** How the rest of the sequence is sent. A sequence starts in `lp` if the flags have MODE_LPM, else in `hs`. */
  mode?: DsiLinkMode
  /** ms. */
  delay?: number
}

/** The keys of the steps that send a packet. */
export const WRITE_KEYS = ['dcs', 'generic', 'peripheral', 'pps', 'compression'] as const

/** One state of the reset line, with the ms that it is held for. */
export type ResetStep = { assert: number } | { release: number }

/** One of the panel's regulators. */
export interface DsiSupply {
  /** The regulator's name: `vddio` is the device tree's `vddio-supply`. */
  name: string
  /** ms to wait after the usual power-up has switched it on. */
  onDelay?: number
  /** ms to wait before the usual power-down switches it off. */
  offDelay?: number
}

/** An output pin that only steps move. */
export interface DsiPin {
  /** `bias` is the device tree's `bias-gpios`. */
  name: string
  /** The pin is at its active level from the probe on. The default is its inactive level. */
  startsAsserted?: boolean
}

/** In the order of a power cycle. */
export const SEQUENCE_NAMES = ['on', 'postOn', 'preOff', 'off'] as const
/** The name of one of a DSI panel's command sequences. */
export type DsiSequenceName = (typeof SEQUENCE_NAMES)[number]

/** The sequences that one mode has in place of the panel's. A sequence that is absent here is the panel's. */
export interface DsiModeCommands extends Pick<Dsi, DsiSequenceName> {
  /** The mode, by its size and its refresh rate in whole Hz: `1080x2400@120`. */
  for: string
}

export const DSI_LIMITS = { steps: 20_000, resetSteps: 64, supplies: 16, pins: 16, unsupported: 64, delayMs: 60_000 }

/** What `panel_desc_dsi` adds to a panel, and what a driver of its own adds to that. */
export interface Dsi {
  /** Data lanes, or C-PHY trios, of one link. */
  lanes?: number
  format?: DsiFormat
  flags?: DsiFlag[]
  /** With 2, each link carries half of every line and takes every command. Modes hold whole-panel figures. */
  links?: 1 | 2
  /** The physical layer. The default is `dphy`. */
  phy?: 'dphy' | 'cphy'
  /** The host's physical lane for each logical one, from 0, where the board crosses them: `data-lanes`. */
  laneMap?: number[]
  /** Display Stream Compression. */
  dsc?: Dsc
  /** Switched on in this order, and off in reverse. The default is one, `power`. */
  supplies?: DsiSupply[]
  /** The panel has an enable pin, which is raised after the supplies. */
  enableGpio?: boolean
  /** Further output pins, which only steps move. */
  pins?: DsiPin[]
  /** Follows the supplies and `delay.prepare`. The line is asserted while the panel is off. */
  reset?: ResetStep[]
  /** Sent after the reset, before the video starts. */
  on?: DsiStep[]
  /** Sent once the video runs. */
  postOn?: DsiStep[]
  /** Sent while the video still runs. */
  preOff?: DsiStep[]
  /** Sent after the video has stopped. */
  off?: DsiStep[]
  /** The modes that need other commands than those above. */
  modeCommands?: DsiModeCommands[]
  /** How DCS brightness is sent. The default is `lp` if the flags have MODE_LPM, else `hs`. */
  brightnessMode?: DsiLinkMode
  /** A brightness of more than 8 bits is sent low byte first, against the DCS order. */
  brightnessLsbFirst?: boolean
  /** A maker's command that dims in place of set_display_brightness. It takes two bytes, however small the code. */
  brightnessCommand?: number
  /** How many times `brightnessCommand` takes those two bytes. The default is 1. */
  brightnessRepeats?: number
  /** What the source needs and a descriptor cannot hold, such as VDC compression. No driver is written while there is any. */
  unsupported?: string[]
  /** The source's commands that were not read. A driver that cannot start the panel without them needs `--force`. */
  unreadCommands?: string[]
}

/** `Dsi` as people write it. */
export interface DsiInput extends Omit<Dsi, 'supplies'> {
  supplies?: (string | DsiSupply)[]
}

/** Whether the panel needs what panel-simple cannot give: commands, a reset pulse, supplies, pins, DSC or a second link. */
export function needsOwnDriver(dsi: Dsi | undefined): boolean {
  const lists = [
    ...SEQUENCE_NAMES,
    'modeCommands',
    'reset',
    'supplies',
    'pins',
    'unsupported',
    'unreadCommands',
  ] as const
  return dsi?.dsc !== undefined || dsi?.links === 2 || lists.some((key) => dsi?.[key]?.length)
}

/** The steps of every sequence, those of single modes included. */
export const allSteps = (dsi: Dsi = {}): DsiStep[] =>
  ([] as DsiStep[]).concat(
    ...[dsi, ...(dsi.modeCommands ?? [])].flatMap((set) => SEQUENCE_NAMES.map((name) => set[name] ?? [])),
  )

export const suppliesOf = ({ supplies }: Dsi = {}): DsiSupply[] => (supplies?.length ? supplies : [{ name: 'power' }])

export const resetStates = ({ reset = [] }: Dsi = {}): { asserted: boolean; ms: number }[] =>
  reset.map((step) => ('assert' in step ? { asserted: true, ms: step.assert } : { asserted: false, ms: step.release }))
