// The display controllers that `--via` knows. A limit that no source states is left out.
import { porchesOf } from '../panel/mode.ts'
import type { FigureName } from './figures.ts'
import type { Host, Limit } from './part.ts'
import { isBurst, stm32Clocks, stm32Refusal } from './stm32-dsi.ts'
import { vc4Clocks, vc4Mode, withLongerFrontPorch } from './vc4-dsi.ts'

const atMost = (max: number, names: readonly FigureName[], from: string): Limit[] =>
  names.map((of) => ({ of, max, from }))

const DSI_FORMATS = ['RGB888', 'RGB666', 'RGB666_PACKED', 'RGB565'] as const
const PI_DPI_FORMATS = [
  'RGB888_1X24',
  'BGR888_1X24',
  'RGB666_1X24_CPADHI',
  'BGR666_1X24_CPADHI',
  'RGB666_1X18',
  'BGR666_1X18',
  'RGB565_1X16',
  'RGB565_1X24_CPADHI',
] as const

const VC4_DSI = 'gpu/drm/vc4/vc4_dsi.c'
const VC4_SIZE = atMost(7680, ['hactive', 'vactive'], 'gpu/drm/vc4/vc4_kms.c')
const rp1 = (file: string) => `gpu/drm/rp1/${file} of raspberrypi/linux`
const RP1_DSI = rp1('rp1-dsi/rp1_dsi.c')
const RP1_DSI_LINK = rp1('rp1-dsi/rp1_dsi_dsi.c')
const RP1_DPI = rp1('rp1-dpi/rp1_dpi.c')
const RP1_DPI_REGISTERS = rp1('rp1-dpi/rp1_dpi_hw.c')
const DSIM = 'gpu/drm/bridge/samsung-dsim.c'
const DESIGNWARE = 'gpu/drm/bridge/synopsys/dw-mipi-dsi.c'
const STM_DSI = 'gpu/drm/stm/dw_mipi_dsi-stm.c'
const LTDC_LIMITS = [
  ...atMost(90_000, ['clock'], 'gpu/drm/stm/drv.c'),
  ...atMost(2048, ['hactive'], 'gpu/drm/stm/drv.c'),
  ...atMost(4096, ['htotal'], 'gpu/drm/stm/ltdc.c'),
  ...atMost(2048, ['vtotal'], 'gpu/drm/stm/ltdc.c'),
]
const LTDC_CLOCKS = {
  says: 'divides pll4, which the board sets',
  boardParent: 'pll4',
  from: 'clk/stm32/clk-stm32mp1.c',
}
const ROCKCHIP_DSI = 'gpu/drm/rockchip/dw-mipi-dsi-rockchip.c'
const VOP2 = 'gpu/drm/rockchip/rockchip_vop2_reg.c'
const SUN6I = 'gpu/drm/sun4i/sun6i_mipi_dsi.c'
const A64_CLOCKS = 'clk/sunxi-ng/ccu-sun50i-a64.c'

export const HOSTS: readonly Host[] = [
  {
    name: 'rpi4-dsi',
    title: 'Raspberry Pi 4 and Compute Module 4, port DSI1',
    output: 'dsi',
    limits: [
      { of: 'lanes', max: 4, from: VC4_DSI },
      {
        of: 'lanes',
        max: 2,
        caution: "the Model B's connector has only two",
        from: 'the specification of the Raspberry Pi 4 Model B',
      },
      { of: 'links', max: 1, from: VC4_DSI },
      ...VC4_SIZE,
    ],
    formats: { names: DSI_FORMATS, from: VC4_DSI },
    lacks: { features: ['DSC', 'C-PHY', 'command mode'], from: VC4_DSI },
    clocks: {
      says: "divides the firmware's PLLD of 3 GHz by a whole number to make the bit clock",
      from: `${VC4_DSI}; the 3 GHz is what "vcgencmd measure_clock plld" reports`,
      isFixed: true,
      list: vc4Clocks,
    },
    adjusts: {
      says: 'raises the clock to the next that it can make, and lengthens the horizontal front porch to keep the refresh rate',
      from: VC4_DSI,
      mode: vc4Mode,
    },
  },
  {
    name: 'rpi4-dpi',
    title: 'Raspberry Pi 4 and Compute Module 4',
    output: 'dpi',
    limits: VC4_SIZE,
    formats: { names: PI_DPI_FORMATS, from: 'gpu/drm/vc4/vc4_dpi.c' },
    clocks: { says: "comes near to the mode's clock with a fractional divider", from: 'clk/bcm/clk-bcm2835.c' },
  },
  {
    name: 'rpi5-dsi',
    title: 'Raspberry Pi 5',
    output: 'dsi',
    limits: [
      { of: 'lanes', max: 4, from: RP1_DSI_LINK },
      { of: 'links', max: 1, from: RP1_DSI },
      { of: 'laneRate', min: 80, max: 1500, from: RP1_DSI_LINK },
      { of: 'clock', max: 200_000, from: RP1_DSI_LINK },
      ...atMost(4096, ['hactive', 'vactive'], RP1_DSI),
    ],
    formats: { names: DSI_FORMATS, from: RP1_DSI },
    lacks: { features: ['DSC', 'C-PHY'], from: RP1_DSI },
    clocks: { says: "tunes the PLL of its PHY to the mode's clock", from: RP1_DSI_LINK },
  },
  {
    name: 'rpi5-dpi',
    title: 'Raspberry Pi 5',
    output: 'dpi',
    limits: [
      { of: 'clock', min: 1000, max: 200_000, from: RP1_DPI },
      ...atMost(
        4096,
        ['hactive', 'hfrontPorch', 'hsyncAndBack', 'vactive', 'vfrontPorch', 'vsyncAndBack'],
        RP1_DPI_REGISTERS,
      ),
    ],
    formats: { names: PI_DPI_FORMATS, from: RP1_DPI_REGISTERS },
    clocks: { says: "tunes the video PLL to the mode's clock", from: RP1_DPI },
  },
  {
    name: 'imx8mm-dsi',
    title: 'NXP i.MX 8M Mini',
    output: 'dsi',
    limits: [
      { of: 'lanes', max: 4, from: DSIM },
      { of: 'links', max: 1, from: DSIM },
      // 1050 to 2100 MHz, divided by up to 32.
      {
        of: 'laneRate',
        min: 1050 / 32,
        max: 2100,
        from: `${DSIM}, which gives the range of the PLL and no rating of the PHY`,
      },
      ...atMost(4095, ['hactive', 'vactive'], DSIM),
      ...atMost(2047, ['vfrontPorch', 'vbackPorch'], DSIM),
      ...atMost(1023, ['vsyncLen'], DSIM),
      ...atMost(4095, ['hsyncAndBack'], 'gpu/drm/mxsfb/mxsfb_regs.h'),
    ],
    formats: { names: DSI_FORMATS, from: DSIM },
    lacks: { features: ['DSC', 'C-PHY'], from: DSIM },
    clocks: { says: "tunes video_pll1 to the mode's clock", from: 'clk/imx/clk-imx8mm.c' },
    adjusts: {
      says: 'divides the horizontal front porch by the number of lanes, and lengthens it by the remainder',
      from: DSIM,
      mode: (mode, { lanes }) => withLongerFrontPorch(mode, porchesOf(mode).hfrontPorch % lanes),
    },
  },
  {
    name: 'stm32mp1-dsi',
    title: 'ST STM32MP157',
    output: 'dsi',
    limits: [
      { of: 'lanes', max: 2, from: STM_DSI },
      { of: 'links', max: 1, from: STM_DSI },
      // That of hardware version 1.31. The upstream STM32MP157 boards run faster than the older version's 500.
      { of: 'laneRate', max: 1000, from: STM_DSI },
      ...LTDC_LIMITS,
    ],
    formats: { names: DSI_FORMATS, from: DESIGNWARE },
    lacks: { features: ['DSC', 'C-PHY'], from: DESIGNWARE },
    clocks: { ...LTDC_CLOCKS, list: stm32Clocks },
    refuses: {
      says: 'needs, outside burst mode, a clock that its PLL makes from 24 MHz to within 50 Hz, and a porch long enough to enter low power',
      from: STM_DSI,
      reason: stm32Refusal,
    },
    speedsUp: {
      says: 'runs the lanes 20% faster than the pixels need in burst mode',
      from: STM_DSI,
      rate: (needed, link) => (isBurst(link) ? Math.min(needed * 1.2, 1000) : needed),
    },
  },
  { name: 'stm32mp1-dpi', title: 'ST STM32MP15', output: 'dpi', limits: LTDC_LIMITS, clocks: LTDC_CLOCKS },
  {
    name: 'rk356x-dsi',
    title: 'Rockchip RK3566 and RK3568',
    output: 'dsi',
    limits: [
      { of: 'lanes', max: 4, from: ROCKCHIP_DSI },
      { of: 'laneRate', max: 1000, from: 'phy/rockchip/phy-rockchip-inno-dsidphy.c' },
      { of: 'hactive', max: 4096, from: VOP2 },
      { of: 'hactive', max: 2048, caution: 'only video port 0 is wider', from: VOP2 },
    ],
    formats: { names: DSI_FORMATS, from: DESIGNWARE },
    lacks: { features: ['DSC', 'C-PHY'], from: DESIGNWARE },
    clocks: {
      says: 'divides the PLL that the board assigns to its video port',
      boardParent: 'the parent of dclk_vop0 or dclk_vop1',
      from: 'clk/rockchip/clk-rk3568.c',
    },
    speedsUp: {
      says: 'runs the lanes 25% faster than the pixels need',
      from: ROCKCHIP_DSI,
      rate: (needed) => Math.min(needed * 1.25, 1000),
    },
  },
  {
    name: 'a64-dsi',
    title: 'Allwinner A64',
    output: 'dsi',
    limits: [
      { of: 'links', max: 1, from: SUN6I },
      { of: 'laneRate', max: 1400, from: A64_CLOCKS },
      {
        of: 'laneRate',
        min: 500,
        caution: 'pll-mipi goes no slower, so the clock will be faster than the mode asks',
        from: A64_CLOCKS,
      },
      ...atMost(4096, ['hactive'], 'gpu/drm/sun4i/sun4i_tcon.h'),
      ...atMost(4095, ['vtotal'], SUN6I),
    ],
    formats: { names: DSI_FORMATS, from: SUN6I },
    lacks: { features: ['DSC', 'C-PHY', 'a bridge'], from: SUN6I },
    clocks: { says: 'tunes pll-mipi as near to the lane rate as it can', from: A64_CLOCKS },
  },
]
