// What is known of a host or a bridge. Each fact has a `from`: a file under drivers/ in Linux 7.3, unless it says otherwise.
import type { BusFormat, Connector } from '../panel/constants.ts'
import type { DsiFlag, DsiFormat } from '../panel/dsi/dsi.ts'
import type { Mode } from '../panel/panel.ts'
import type { FigureName } from './figures.ts'

export interface Limit {
  of: FigureName
  min?: number
  max?: number
  /** The bounds are those of each LVDS link. */
  perLink?: true
  /** Set if the panel may still work past this limit, which is then a warning. It says what happens, or why. */
  caution?: string
  from: string
}

/** The DSI link that leaves the host. */
export interface HostLink {
  lanes: number
  /** Bits a pixel. */
  bits: number
  flags: readonly DsiFlag[]
}

/** A clock that a host makes: the figure for the mode, in kHz, and its parent clock and divider if it has them. */
export interface HostClock {
  clock: number
  pll?: number
  divider?: number
}

interface Fact {
  /** A sentence without its subject and full stop: "takes only video mode". */
  says: string
  from: string
}

export interface Part {
  name: string
  title: string
  output: Connector
  limits: readonly Limit[]
  /** The formats of its output. */
  formats?: { names: readonly (BusFormat | DsiFormat)[]; from: string }
}

export interface Host extends Part {
  clocks: Fact & {
    /** Its name in clk_summary, if the pixel clock is divided from a clock that each board sets. */
    boardParent?: string
    /** `--clock` and `--pll` do not apply, because the driver picks its own clock whatever is asked. */
    isFixed?: true
    /** Every clock that the link can run at. Without a list, the host comes near to any clock. */
    list?(link: HostLink): HostClock[] | undefined
  }
  /** What the driver makes of a mode. */
  adjusts?: Fact & { mode(mode: Mode, link: HostLink): Mode }
  /** Why the driver refuses a mode, where that is more than a range. */
  refuses?: Fact & { reason(mode: Mode, link: HostLink): string | undefined }
  /** Mbit/s that a lane runs at, given what the pixels need. */
  speedsUp?: Fact & { rate(needed: number, link: HostLink): number }
  /** What the DSI driver has no code for. */
  lacks?: { features: readonly DsiFeature[]; from: string }
}

export type DsiFeature = 'DSC' | 'C-PHY' | 'command mode' | 'a bridge'

/** A bridge from DSI, which is set up over I2C. */
export interface Bridge extends Part {
  /** What its driver asks of the host. */
  input: { format: DsiFormat; flags: readonly DsiFlag[]; from: string }
  binding: {
    compatible: string
    /** The first is the one that the binding's example has. */
    addresses: readonly number[]
    supplies: readonly string[]
    /** The driver never switches the supplies on. */
    needsSuppliesOn?: true
    pins: readonly { name: string; isRequired?: true }[]
    /** The port of each LVDS link. DSI is port 0. */
    outputPorts: readonly number[]
    /** Under Documentation/devicetree/bindings/. */
    from: string
  }
}
