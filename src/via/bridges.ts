// The bridges that `--via` knows. A limit that no source states is left out.
import type { Bridge, Limit } from './part.ts'

const LVDS_18_AND_24 = ['RGB666_1X7X3_SPWG', 'RGB888_1X7X4_SPWG', 'RGB888_1X7X4_JEIDA'] as const
const TI = 'gpu/drm/bridge/ti-sn65dsi83.c'
const TOSHIBA = 'gpu/drm/bridge/tc358775.c'

// The driver neither refuses a longer porch nor says what the chip does with its low byte.
const ONE_BYTE = { max: 255, caution: 'the driver writes only its low 8 bits to the chip', from: TI }

function sn65dsi(name: string, outputPorts: readonly number[]): Bridge {
  const limits: Limit[] = [
    { of: 'lanes', max: 4, from: TI },
    { of: 'links', max: outputPorts.length, from: TI },
    { of: 'laneRate', min: 80, max: 1000, from: TI },
    // The driver applies its maximum to the whole mode, even with two links.
    { of: 'clock', max: 154_000, from: TI },
    { of: 'clock', min: 25_000, perLink: true, from: TI },
    { of: 'hfrontPorch', perLink: true, ...ONE_BYTE },
    { of: 'hbackPorch', perLink: true, ...ONE_BYTE },
    { of: 'vfrontPorch', ...ONE_BYTE },
    { of: 'vbackPorch', ...ONE_BYTE },
  ]
  return {
    name,
    title: `TI ${name.toUpperCase()}`,
    output: 'lvds',
    limits,
    formats: { names: LVDS_18_AND_24, from: TI },
    input: { format: 'RGB888', flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST'], from: TI },
    binding: {
      compatible: `ti,${name}`,
      addresses: [0x2d, 0x2c],
      supplies: ['vcc'],
      pins: [{ name: 'enable' }],
      outputPorts,
      from: 'display/bridge/ti,sn65dsi83.yaml',
    },
  }
}

export const BRIDGES: readonly Bridge[] = [
  sn65dsi('sn65dsi83', [2]),
  sn65dsi('sn65dsi84', [2, 3]),
  {
    name: 'tc358775',
    title: 'Toshiba TC358775',
    output: 'lvds',
    limits: [
      { of: 'lanes', max: 4, from: TOSHIBA },
      {
        of: 'lanes',
        min: 4,
        caution: 'the driver divides the DSI clock by a fixed figure, which gives the pixel clock only with four lanes',
        from: TOSHIBA,
      },
      { of: 'links', max: 2, from: TOSHIBA },
      { of: 'laneRate', max: 1000, from: TOSHIBA },
      { of: 'clock', max: 135_000, perLink: true, from: TOSHIBA },
    ],
    formats: { names: LVDS_18_AND_24, from: TOSHIBA },
    input: { format: 'RGB888', flags: ['MODE_VIDEO', 'MODE_VIDEO_BURST'], from: TOSHIBA },
    binding: {
      compatible: 'toshiba,tc358775',
      addresses: [0x0f],
      supplies: ['vdd', 'vddio'],
      // It asks for "vdd-supply", so the kernel looks for vdd-supply-supply and hands it a dummy.
      needsSuppliesOn: true,
      pins: [{ name: 'reset', isRequired: true }, { name: 'stby' }],
      outputPorts: [1, 2],
      from: 'display/bridge/toshiba,tc358775.yaml',
    },
  },
]
