// The keys of an Allwinner screen that may be dropped without a word, according to disp_lcd.c and de_lcd.c.
import type { HarmlessKeys } from '../../panel/keys.ts'

export const LCD_HARMLESS: readonly HarmlessKeys[] = [
  { reason: 'It says whether the board uses the screen, and not how.', keys: ['lcd_used'] },
  { reason: "They give the SoC's pins to the video signals.", keys: /^lcd(?:d\d+|clk|de|hsync|vsync)$/ },
  {
    reason: "They say which of the board's parts switch the supply and dim the backlight, which `gen dts` asks.",
    keys: /^lcd_(?:(?:power|bl_en|pwm)(?:_used)?|bl_en_power|pin_power\d?|pwm_ch|pwm_not_used)$/,
  },
  { reason: 'It is the brightness at boot.', keys: ['lcd_backlight'] },
  { reason: 'They count only with `lcd_gamma_correction_en`, which gets a warning.', keys: /^lcd_gamma_tbl_\d+$/ },
  {
    reason: 'They count only with `lcd_fsync_en`, which gets a warning.',
    keys: /^lcd_fsync_(?:act_time|dis_time|pol)$/,
  },
  {
    reason: "They are for the SoC's picture enhancer. The timing controller never sees them.",
    keys: ['deu_mode', 'lcdgamma4iep', 'smart_color'],
  },
  { reason: 'No PWM dims the panel.', keys: /^lcd_pwm_/, when: ({ backlight }) => !backlight },
  {
    reason: 'The driver uses them only for LVDS.',
    keys: /^lcd_lvds_/,
    when: ({ connector = 'lvds' }) => connector !== 'lvds',
  },
  {
    reason: 'The driver uses them only for DSI.',
    keys: /^lcd_dsi_/,
    when: ({ connector = 'dsi' }) => connector !== 'dsi',
  },
  {
    reason: 'The driver uses them only for 8080 and TTL panels.',
    keys: /^lcd_(?:cpu|ttl)_/,
    when: ({ connector }) => connector !== undefined,
  },
]

/** The driver starts with every setting at 0, so at that value these ask for nothing. */
export const OFF_AT_ZERO = `if frm width height gamma_en gamma_correction_en cmap_en bright_curve_en fsync_en rb_swap
  io_cfg0 io_cfg1 io_phase io_strength pwm_freq pwm_pol gpio_0 gpio_1 gpio_2 gpio_3 gpio_4 gpio_5 cpu_if cpu_te cpu_mode
  hv_if hv_smode hv_s888_if hv_syuv_if hv_srgb_seq hv_syuv_seq hv_syuv_fdly hv_lde_used hv_lde_iovalue
  hv_clk_phase hv_sync_polarity hv_data_polarity lvds_if lvds_ch lvds_mode lvds_colordepth lvds_bitwidth lvds_io_cross
  lvds_io_polarity dsi_eotp dsi_te dsi_vc dsi_port_num tcon_mode`
  .split(/\s+/)
  .map((name) => `lcd_${name}`)
