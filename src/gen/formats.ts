import type { Format } from './format.ts'

// biome-ignore lint/suspicious/noExplicitAny: each format has options of its own
type Load = () => Promise<{ format: Format<any> }>

/** Every output format, with its line of help. A format's code is loaded only when it is used. */
export const FORMATS = {
  kernel: ['write a panel-simple or panel-edp entry', () => import('./kernel.ts')],
  dts: ['write device-tree nodes', () => import('./dts.ts')],
  edid: ['edit an EDID or write a new one, for drm.edid_firmware=', () => import('./edid.ts')],
  modeline: ['write X11 modelines', () => import('./modeline.ts')],
  rpi: ["write lines for a Raspberry Pi's config.txt", () => import('./rpi.ts')],
  driver: ['write a drm_panel driver for a DSI or SPI panel', () => import('./driver.ts')],
  firmware: ['write the commands file that panel-mipi-dbi loads', () => import('./firmware.ts')],
} satisfies Record<string, [summary: string, load: Load]>
