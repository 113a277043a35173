// What a driver does to a panel besides sending pixels. DSI and SPI panels share its types and its code.
import type { Dsi } from './dsi/dsi.ts'
import type { Panel } from './panel.ts'

/** The bus that carries a panel's commands, which is also the descriptor's key for them. */
export type ControlBus = 'dsi' | 'spi'

export const controlBusOf = ({ spi, connector }: Panel): ControlBus => (spi || connector === 'spi' ? 'spi' : 'dsi')

/** The panel's supplies, pins, reset and steps, on either bus. `spi` is a `Dsi` that has no link. */
export const controlOf = (panel: Panel): Dsi | undefined => panel[controlBusOf(panel)]
