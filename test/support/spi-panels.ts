import { definePanel } from '../../src/panel/define.ts'
import type { Panel } from '../../src/panel/panel.ts'
import { tempFile } from './cli.ts'

/** Writes a register with the code of a read (0A), and has a long command. */
export const RGB_PANEL = definePanel({
  compatible: 'boe,round480',
  connector: 'dpi',
  spi: {
    bus: '3-wire',
    mode: 3,
    maxFrequency: 1_000_000,
    supplies: [{ name: 'vci', onDelay: 2 }, { name: 'iovcc' }],
    reset: [{ assert: 10 }, { release: 120 }],
    on: [
      { dcs: 'FF 77 01 00 00 10' },
      { dcs: '0A 12' },
      { dcs: 'B0 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 10 11', delay: 3 },
      { dcs: 'FF 77 01 00 00 00' },
      { dcs: 'exit_sleep_mode', delay: 120 },
    ],
    postOn: [{ dcs: 'set_display_on' }],
    preOff: [{ dcs: 'set_display_off' }],
    off: [{ dcs: 'enter_sleep_mode', delay: 120 }],
  },
  bpc: 6,
  busFormat: 'RGB666_1X18',
  busFlags: ['DE_HIGH', 'PIXDATA_SAMPLE_POSEDGE'],
  size: { width: 53, height: 53 },
  modes: [
    {
      clock: 16_000,
      hactive: 480,
      hfrontPorch: 24,
      hsyncLen: 6,
      hbackPorch: 18,
      vactive: 480,
      vfrontPorch: 16,
      vsyncLen: 4,
      vbackPorch: 10,
    },
  ],
})

/** With a D/C pin, further pins, a supply that steps switch, DCS dimming, two modes and a long name. */
export const FULL_RGB_PANEL = definePanel({
  ...RGB_PANEL,
  compatible: 'boe,a-square-panel-with-a-long-name-v2',
  spi: {
    ...RGB_PANEL.spi,
    bus: '4-wire',
    mode: 0,
    enableGpio: true,
    pins: [{ name: 'bias' }],
    supplies: ['vci', 'avdd'],
    on: [{ supplyOn: 'avdd', delay: 1 }, { dcs: 'exit_sleep_mode', delay: 120 }, { assert: 'bias' }],
    off: [{ dcs: 'enter_sleep_mode', delay: 120 }, { release: 'bias' }, { supplyOff: 'avdd' }],
  },
  backlight: { control: ['dcs'], brightness: { min: 4, max: 1023 } },
  modes: [RGB_PANEL.modes![0]!, { ...RGB_PANEL.modes![0]!, clock: 14_000 }],
})

export const DBI_PANEL = definePanel({
  compatible: 'acme,tft',
  connector: 'spi',
  spi: {
    bus: '4-wire',
    mode: 0,
    maxFrequency: 32_000_000,
    writeOnly: true,
    reset: [{ assert: 0 }, { release: 120 }],
    on: [
      { dcs: 'exit_sleep_mode' },
      { delay: 600 },
      { dcs: 'set_address_mode 48' },
      { dcs: 'set_pixel_format 55' },
      { dcs: 'E0 01 02 03 04 05 06 07 08 09' },
      { dcs: 'set_display_on' },
    ],
  },
  size: { width: 22, height: 11 },
  modes: [{ width: 16, height: 8, xOffset: 260, yOffset: 20 }],
})

export const DBI_NODE = `display@1 {
	compatible = "acme,square", "panel-mipi-dbi-spi";
	reg = <1>;
	width-mm = <23>;
	height-mm = <23>;
	panel-timing {
		clock-frequency = <0>;
		hactive = <240>; hfront-porch = <0>; hsync-len = <0>; hback-porch = <0>;
		vactive = <240>; vfront-porch = <0>; vsync-len = <0>; vback-porch = <80>;
	};
};
`

export const descriptorFileOf = (panel: Panel): string =>
  tempFile('panel.json', JSON.stringify({ formatVersion: 1, ...panel }))
