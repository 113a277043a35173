// The same drivers are built for Linux, for U-Boot and for Allwinner's RTOS. These are the waits and pins that each adds.
import { constants, each, type Library, names } from '../../platform-table.ts'
import { waitIn } from '../kernel/time.ts'

const PINS_IN_BANK = 32

const headers = `
${[...'ABCDEFGHIJKLMNO'].map((bank, index) => `#define GPIO${bank}(pin) (${index * PINS_IN_BANK} + (pin))`).join('\n')}
#define hal_gpio_set_data gpio_set_value
#define hal_gpio_set_direction(pin, use) ((use) == GPIO_DIRECTION_OUTPUT ? 0 : gpio_direction_input(pin))
#define hal_gpio_pinmux_set_function hal_gpio_set_direction
`

export const systems: Library = {
  headers,
  constants: constants('GPIO_', 'DATA_LOW DATA_HIGH DIRECTION_INPUT=0 DIRECTION_OUTPUT MUXSEL_IN=0 MUXSEL_OUT'),
  functions: {
    ...each('hal_sleep hal_sdelay', waitIn(1e6)),
    ...each(
      'sunxi_lcd_delay_ms bsp_disp_lcd_delay_ms disp_delay_ms dsi_delay_ms __msdelay hal_msleep hal_mdelay',
      waitIn(1000),
    ),
    ...each(
      'sunxi_lcd_delay_us bsp_disp_lcd_delay_us disp_delay_us dsi_delay_us __usdelay hal_usleep hal_udelay',
      waitIn(1),
    ),
  },
  // U-Boot's environment, a pin's strength, and messages.
  harmless: names(`env_set hal_gpio_set_driving_level
    DE_INF DE_INFO DE_WRN DE_WARN DE_DBG DE_DEBUG __inf __wrn __err __msg __debug __here__ DE_HERE debug tick_printf`),
}
