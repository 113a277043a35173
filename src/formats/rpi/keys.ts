// The keys of config.txt that describe no panel. Their meanings are those of Raspberry Pi's manual and the overlays' README.
import type { HarmlessKeys } from '../../panel/keys.ts'

export const HARMLESS_SETTINGS: readonly HarmlessKeys[] = [
  {
    reason: 'It chooses what boots, or sets the processor, its memory or its power.',
    keys: /^(?:(?:arm|core|gpu|sdram|over_voltage|h264|isp|v3d|hevc|boot|bootcode|start|fixup|kernel|device_tree|temp|decode|initramfs|ramfs\w*|cmdline|armstub)(?:_\w+)?|force_turbo|initial_turbo|total_mem|auto_initramfs|os_prefix|os_check|overlay_prefix|upstream_kernel|avoid_warnings|disable_(?:splash|commandline_tags|l2cache|poe_fan)|dtdebug|enable_gic|force_eeprom_read)$/,
  },
  {
    reason: 'It is for another device.',
    keys: /^(?:camera_auto_detect|disable_camera_led|enable_uart|uart_2ndstage|init_uart_\w+|otg_mode|max_usb_current|usb_max_current_enable|audio_pwm_mode|disable_audio_dither|sdtv_\w+|enable_tvout|cec_osd_name|disable_touchscreen)$/,
  },
  {
    reason: 'It shapes the frame buffer, and leaves the signal as it is.',
    keys: /^(?:(?:max_)?framebuffer\w+|(?:disable_)?overscan\w*|scaling_kernel|dispmanx_offline)$/,
  },
  {
    reason: 'It decides which output is on, which an overlay does for itself.',
    keys: /^(?:enable_dpi_lcd|display_default_lcd|display_auto_detect|ignore_lcd|disable_fw_kms_setup)$/,
  },
  {
    reason: "It sets the HDMI port's detection, sound or strength, and no timing.",
    keys: /^(?:config_hdmi_boost|hdmi_(?:drive|blanking|enable_4kp60|force_(?:hotplug|mode|edid_audio)|ignore_\w+))(?::\d)?$/,
  },
]

/** The firmware gives a parameter to the base tree if the last overlay lacks it. */
export const HARMLESS_PARAMETERS: readonly HarmlessKeys[] = [
  {
    reason: 'It belongs to the base tree, and is for another device.',
    keys: /^(?:audio|spi|i2s|i2c\w*|uart\d\w*|watchdog|random|krnbt\w*|ant[12]|(?:act|pwr)_led_\w+|eth_\w+|sd_\w+|pcie\w*|nvme|fan_temp\w+|cooling_fan|rtc\w*)$/,
  },
]

export const HARMLESS_DRIVER_PARAMETERS: readonly HarmlessKeys[] = [
  {
    reason: "It sets the graphics driver's memory, or its HDMI ports.",
    keys: /^(?:cma-\w+|noaudio|audio1|nohdmi[01]?)$/,
  },
]

export const HARMLESS_OVERLAYS: readonly HarmlessKeys[] = [
  {
    reason: 'It loads the graphics driver, or ends the scope of the last overlay.',
    keys: /^(?:vc4-f?kms-v3d[\w-]*|)$/,
  },
  {
    reason: "It gives the GPIOs to the firmware's DPI, as the KMS overlay does for itself.",
    keys: /^dpi(?:18|18cpadhi|24)$/,
  },
  {
    reason: 'It is for another device.',
    keys: /^(?:dwc2|dwc-otg|(?:pi3-)?(?:disable-(?:bt|wifi)|miniuart-bt)|w1-gpio|i2c-rtc|i2c-gpio|uart\d|gpio-(?:ir|ir-tx|fan|shutdown|poweroff|key)|hifiberry-[\w-]+|imx\d+|ov\d+|ads7846|goodix|edt-ft5406|rpi-ft5406|nospi10)$/,
  },
]

/** Names to suggest for a misspelt key. */
export const DISPLAY_KEYS = `dtoverlay dtparam gpio include enable_dpi_lcd display_default_lcd dpi_output_format
  dpi_timings dpi_group dpi_mode hdmi_timings hdmi_group hdmi_mode hdmi_cvt hdmi_safe hdmi_pixel_encoding hdmi_edid_file
  hdmi_force_hotplug hdmi_drive display_rotate display_lcd_rotate display_hdmi_rotate lcd_rotate lcd_framerate`.split(
  /\s+/,
)
