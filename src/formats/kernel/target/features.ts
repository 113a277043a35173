// The one table of differences between kernels. A feature is named after its C symbol where it has one.
import { BINDING_FILES, BINDING_FOLDER, DRIVER_FILES, DRIVER_FOLDER, VENDOR_PREFIX_FILE } from '../tree-layout.ts'

/** The mainline releases that have a feature: from `since`, and before `removed`. */
type Releases = readonly [since?: string, removed?: string]

export interface Feature {
  releases: Releases
  /** The files that may hold it. The first one is in every kernel, unless `witness` is given. */
  files: readonly string[]
  /** For a file that not every kernel has: if this path exists and the file does not, the tree lacks the feature. */
  witness?: string
  /** The struct to look in, instead of the whole file. */
  struct?: string
  /** What the text, without its C comments, must match. */
  pattern: RegExp
}

const PANEL_H = 'include/drm/drm_panel.h'
const DSI_H = 'include/drm/drm_mipi_dsi.h'
const CRTC_H = 'include/drm/drm_crtc.h'
const CONNECTOR_H = 'include/drm/drm_connector.h'
const SIMPLE = DRIVER_FILES['panel-simple']
const EDP = DRIVER_FILES['panel-edp']
const DISPLAY_BINDINGS = 'Documentation/devicetree/bindings/display'
const SPI_BINDINGS = 'Documentation/devicetree/bindings/spi'
const DBI_DRIVER = {
  files: ['drivers/gpu/drm/tiny/panel-mipi-dbi.c', `${DRIVER_FOLDER}/panel-mipi-dbi.c`],
  witness: 'drivers/gpu/drm/Kconfig',
}

const word = (name: string) => new RegExp(`\\b${name}\\b`)

/** Features that a tree has if one of `files` names them. */
function symbols<Name extends string>(files: readonly string[], rows: Record<Name, Releases>) {
  const entries = Object.entries<Releases>(rows).map(([name, releases]) => [
    name,
    { releases, files, pattern: word(name) },
  ])
  return Object.fromEntries(entries) as Record<Name, Feature>
}

/** Members of a struct, as features named `struct.member`. */
function members<Struct extends string, Name extends string>(
  file: string,
  struct: Struct,
  rows: Record<Name, Releases>,
  witness?: string,
) {
  const entries = Object.entries<Releases>(rows).map(([name, releases]) => [
    `${struct}.${name}`,
    { releases, files: [file], struct, witness, pattern: word(name) },
  ])
  return Object.fromEntries(entries) as Record<`${Struct}.${Name}`, Feature>
}

const text = (file: string, pattern: RegExp, ...releases: Releases): Feature => ({ releases, files: [file], pattern })

const file = (path: string, witness: string, ...releases: Releases): Feature => ({
  ...text(path, /^/, ...releases),
  witness,
})

export const KERNEL_FEATURES = {
  // A panel driver's life cycle.
  ...symbols([PANEL_H], {
    devm_drm_panel_alloc: ['6.16'],
    drm_panel_init: [undefined, '7.2'],
    devm_drm_panel_add: ['7.2'],
    drm_panel_of_backlight: ['5.6'],
  }),
  /** Before this, it took the panel alone, and the driver set `dev` and `funcs`. */
  'drm_panel_init(connector_type)': text(PANEL_H, /\bdrm_panel_init\s*\([^)]*\bconnector_type\b/, '5.5', '7.2'),
  /** Before this, get_modes took the panel alone, and used `panel->connector`. */
  'get_modes(connector)': text(PANEL_H, /\(\*get_modes\)\s*\([^)]*\bdrm_connector\b/, '5.6'),
  ...members(PANEL_H, 'drm_panel', { prepare_prev_first: ['6.3'], prepared: ['6.6'] }),
  ...members(PANEL_H, 'drm_panel_funcs', { get_orientation: ['6.0'] }),
  // Newer kernels declare it in drm_of.h.
  ...symbols([PANEL_H, 'include/drm/drm_of.h'], { of_drm_get_panel_orientation: ['5.10', '7.3'] }),
  ...symbols(['include/drm/drm_of.h', PANEL_H], { drm_of_get_panel_orientation: ['7.3'] }),
  ...symbols([CRTC_H, CONNECTOR_H], { drm_connector_set_panel_orientation: ['5.7'] }),
  ...symbols(['include/drm/drm_crtc_helper.h', 'include/drm/drm_probe_helper.h'], {
    drm_connector_helper_get_modes_fixed: ['6.1'],
  }),
  ...symbols(['include/linux/device.h', 'include/linux/dev_printk.h'], { dev_err_probe: ['5.9'] }),
  ...symbols(['include/linux/backlight.h'], { backlight_get_brightness: ['5.9'] }),
  ...symbols(['include/linux/regulator/consumer.h'], { devm_regulator_bulk_get_const: ['6.0'] }),
  'linux/device-id/of.h': file('include/linux/device-id/of.h', 'include/linux/device.h', '7.2'),

  // The DSI bus.
  ...symbols([DSI_H], {
    MIPI_DSI_MODE_VIDEO: [],
    MIPI_DSI_MODE_VIDEO_BURST: [],
    MIPI_DSI_MODE_VIDEO_SYNC_PULSE: [],
    MIPI_DSI_MODE_VIDEO_AUTO_VERT: [],
    MIPI_DSI_MODE_VIDEO_HSE: [],
    MIPI_DSI_MODE_VIDEO_NO_HFP: ['5.15'],
    MIPI_DSI_MODE_VIDEO_NO_HBP: ['5.15'],
    MIPI_DSI_MODE_VIDEO_NO_HSA: ['5.15'],
    MIPI_DSI_MODE_NO_EOT_PACKET: ['5.15'],
    MIPI_DSI_MODE_VIDEO_HFP: [undefined, '5.15'],
    MIPI_DSI_MODE_VIDEO_HBP: [undefined, '5.15'],
    MIPI_DSI_MODE_VIDEO_HSA: [undefined, '5.15'],
    MIPI_DSI_MODE_EOT_PACKET: [undefined, '5.15'],
    MIPI_DSI_MODE_VSYNC_FLUSH: [undefined, '6.17'],
    MIPI_DSI_CLOCK_NON_CONTINUOUS: [],
    MIPI_DSI_MODE_LPM: [],
    MIPI_DSI_HS_PKT_END_ALIGNED: ['5.18'],
    MIPI_DSI_MODE_DSC_ALL_SLICES_IN_PKT: ['7.3'],
    MIPI_DSI_FMT_RGB101010: ['7.1'],

    devm_mipi_dsi_attach: ['5.16'],
    mipi_dsi_device_register_full: ['4.6'],
    devm_mipi_dsi_device_register_full: ['5.16'],
    of_find_mipi_dsi_host_by_node: ['4.6'],
    mipi_dsi_turn_on_peripheral: ['4.5'],
    mipi_dsi_shutdown_peripheral: ['4.5'],
    mipi_dsi_dcs_set_tear_scanline: ['4.8'],
    mipi_dsi_dcs_set_display_brightness: ['4.9'],
    mipi_dsi_dcs_set_display_brightness_large: ['6.3'],

    mipi_dsi_multi_context: ['6.11'],
    mipi_dsi_msleep: ['6.11'],
    mipi_dsi_usleep_range: ['6.12'],
    mipi_dsi_generic_write_multi: ['6.11'],
    mipi_dsi_generic_write_seq_multi: ['6.11'],
    mipi_dsi_dcs_write_buffer_multi: ['6.11'],
    mipi_dsi_dcs_write_seq_multi: ['6.11'],
    mipi_dsi_dcs_nop_multi: ['6.11'],
    mipi_dsi_dcs_enter_sleep_mode_multi: ['6.11'],
    mipi_dsi_dcs_exit_sleep_mode_multi: ['6.11'],
    mipi_dsi_dcs_set_display_off_multi: ['6.11'],
    mipi_dsi_dcs_set_display_on_multi: ['6.11'],
    mipi_dsi_dcs_set_tear_on_multi: ['6.11'],
    mipi_dsi_turn_on_peripheral_multi: ['6.12'],
    mipi_dsi_dcs_soft_reset_multi: ['6.12'],
    mipi_dsi_dcs_set_display_brightness_multi: ['6.12'],
    mipi_dsi_dcs_set_pixel_format_multi: ['6.12'],
    mipi_dsi_dcs_set_column_address_multi: ['6.12'],
    mipi_dsi_dcs_set_page_address_multi: ['6.12'],
    mipi_dsi_dcs_set_tear_scanline_multi: ['6.12'],
    mipi_dsi_dcs_set_tear_off_multi: ['6.15'],
    mipi_dsi_dual: ['6.18'],

    mipi_dsi_compression_mode: ['5.5'],
    mipi_dsi_picture_parameter_set: ['5.5'],
    mipi_dsi_compression_mode_ext_multi: ['6.11'],
    mipi_dsi_picture_parameter_set_multi: ['6.11'],
    mipi_dsi_compression_mode_multi: ['6.13'],
  }),
  ...members(DSI_H, 'mipi_dsi_device', { dsc: ['6.1'] }),
  /** Before this, a DSI driver's remove returned an int. */
  'void mipi_dsi_driver.remove': text(DSI_H, /\bvoid\s*\(\*remove\)/, '6.1'),
  drm_dsc_setup_rc_params: {
    ...text('include/drm/display/drm_dsc_helper.h', word('drm_dsc_setup_rc_params'), '6.5'),
    witness: CRTC_H,
  },
  /** Before this option, DRM_DISPLAY_DP_HELPER built the DSC helpers. */
  DRM_DISPLAY_DSC_HELPER: text('drivers/gpu/drm/display/Kconfig', word('DRM_DISPLAY_DSC_HELPER'), '6.13'),
  /** Declares drm_dsc_pps_payload_pack. */
  'drm/display/drm_dsc_helper.h': file('include/drm/display/drm_dsc_helper.h', CRTC_H, '5.19'),
  ...symbols(['include/video/mipi_display.h'], {
    MIPI_DCS_SET_DISPLAY_BRIGHTNESS: ['4.8'],
    MIPI_DCS_SET_PARTIAL_ROWS: ['5.5'],
  }),

  // The SPI bus.
  /** Before this, an SPI driver's remove returned an int. */
  'void spi_driver.remove': text('include/linux/spi/spi.h', /\bvoid\s*\(\*remove\)/, '5.18'),
  ...members('include/drm/drm_mipi_dbi.h', 'mipi_dbi', { write_memory_bpw: ['6.11'] }, CRTC_H),
  'spi-peripheral-props.yaml': file(`${SPI_BINDINGS}/spi-peripheral-props.yaml`, SPI_BINDINGS, '5.17'),

  // Modes, timings and bus formats.
  ...members('include/drm/drm_modes.h', 'drm_display_mode', { vrefresh: [undefined, '5.9'] }),
  ...symbols(['include/video/display_timing.h'], {
    DISPLAY_FLAGS_SYNC_POSEDGE: ['4.10'],
    DISPLAY_FLAGS_SYNC_NEGEDGE: ['4.10'],
  }),
  ...symbols([CRTC_H, CONNECTOR_H], {
    DRM_BUS_FLAG_DE_LOW: ['4.7'],
    DRM_BUS_FLAG_DE_HIGH: ['4.7'],
    DRM_BUS_FLAG_PIXDATA_POSEDGE: ['4.7', '5.9'],
    DRM_BUS_FLAG_PIXDATA_NEGEDGE: ['4.7', '5.9'],
    DRM_BUS_FLAG_SYNC_POSEDGE: ['4.19', '5.9'],
    DRM_BUS_FLAG_SYNC_NEGEDGE: ['4.19', '5.9'],
    DRM_BUS_FLAG_DATA_MSB_TO_LSB: ['4.12'],
    DRM_BUS_FLAG_DATA_LSB_TO_MSB: ['4.12'],
    DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE: ['5.2'],
    DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE: ['5.2'],
    DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE: ['5.2'],
    DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE: ['5.2'],
    DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE: ['5.2'],
    DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE: ['5.2'],
    DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE: ['5.2'],
    DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE: ['5.2'],
    DRM_BUS_FLAG_SHARP_SIGNALS: ['5.4'],
  }),
  ...symbols(['include/uapi/linux/media-bus-format.h'], {
    MEDIA_BUS_FMT_RGB101010_1X30: ['4.12'],
    MEDIA_BUS_FMT_RGB121212_1X36: ['4.12'],
    MEDIA_BUS_FMT_RGB161616_1X48: ['4.12'],
    MEDIA_BUS_FMT_BGR888_3X8: ['5.4'],
    MEDIA_BUS_FMT_RGB888_3X8: ['5.4'],
    MEDIA_BUS_FMT_RGB888_3X8_DELTA: ['5.11'],
    MEDIA_BUS_FMT_RGB666_1X30_CPADLO: ['6.0'],
    MEDIA_BUS_FMT_RGB888_1X30_CPADLO: ['6.0'],
    MEDIA_BUS_FMT_RGB666_1X36_CPADLO: ['6.0'],
    MEDIA_BUS_FMT_RGB888_1X36_CPADLO: ['6.0'],
    MEDIA_BUS_FMT_BGR666_1X18: ['6.3'],
    MEDIA_BUS_FMT_BGR666_1X24_CPADHI: ['6.3'],
    MEDIA_BUS_FMT_RGB565_1X24_CPADHI: ['6.3'],
    MEDIA_BUS_FMT_RGB666_2X9_BE: ['6.9'],
    MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG: ['6.14'],
    MEDIA_BUS_FMT_RGB101010_1X7X5_JEIDA: ['6.14'],
  }),

  // panel-simple and panel-edp.
  ...members(SIMPLE, 'panel_desc', {
    timings: [],
    bus_format: [],
    bus_flags: ['4.7'],
    connector_type: ['5.5'],
    hpd_absent_delay: ['4.20', '5.16'],
    prepare_to_enable: ['5.12', '5.16'],
  }),
  /** A `panel-timing` node overrides an entry that has a display_timing. */
  'panel-timing override': text(SIMPLE, /\boverride_mode\b/, '5.4'),
  /** A node that also lists `panel-dpi` cannot override its entry's timing. */
  'panel-dpi ends override': text(SIMPLE, /!\s*of_device_is_compatible\([^)]*"panel-dpi"/, '6.16'),
  /** A `data-mapping` property overrides an LVDS entry's bus format. */
  'data-mapping override': text(SIMPLE, /\bdrm_of_lvds_get_data_mapping\b/, '6.7'),
  /** Before this, unprepare switched the supply off at once. */
  'panel-simple autosuspend': text(SIMPLE, word('pm_runtime_put_autosuspend'), '5.14'),
  'panel-simple refuses eDP': text(SIMPLE, /moved to panel-edp/, '5.16'),
  'panel-edp': file(EDP, SIMPLE, '5.16'),
  ...members(EDP, 'panel_delay', { powered_on_to_enable: ['6.8'], pre_unprepare: ['7.3'] }, SIMPLE),
  EDP_PANEL_ENTRY2: { ...text(EDP, word('EDP_PANEL_ENTRY2'), '6.8'), witness: SIMPLE },
  /** panel-edp tries the panel's id with its EDID name before the id alone. */
  drm_edid_match: { ...text(EDP, word('drm_edid_match'), '6.10'), witness: SIMPLE },

  // Device trees.
  'panel-lvds': file(`${DRIVER_FOLDER}/panel-lvds.c`, `${DRIVER_FOLDER}/Kconfig`, '4.12'),
  'panel-dpi': text(SIMPLE, /"panel-dpi"/, '5.7'),
  'panel-mipi-dbi': { ...DBI_DRIVER, releases: ['5.18'], pattern: /^/ },
  /** Before this, every pixel was sent as RGB565. */
  'panel-mipi-dbi format': { ...DBI_DRIVER, releases: ['6.11'], pattern: /"format"/ },
  'aux-bus': file(`${DISPLAY_BINDINGS}/dp-aux-bus.yaml`, DISPLAY_BINDINGS, '5.15'),
  'num-interpolated-steps': text('drivers/video/backlight/pwm_bl.c', /"num-interpolated-steps"/, '4.18'),
  'post-pwm-on-delay-ms': text('drivers/video/backlight/pwm_bl.c', /"post-pwm-on-delay-ms"/, '4.18'),
  /** Reads `dual-lvds-odd-pixels` and `dual-lvds-even-pixels`. */
  ...symbols(['include/drm/drm_of.h'], { drm_of_lvds_get_dual_link_pixel_order: ['5.6'] }),
  /** `data-mapping` takes `jeida-30` and `vesa-30`. */
  '30-bit data-mapping': {
    ...text(`${DISPLAY_BINDINGS}/lvds-data-mapping.yaml`, /\bvesa-30\b/, '6.14'),
    witness: DISPLAY_BINDINGS,
  },
  /** Before this, the file was vendor-prefixes.txt. */
  'vendor-prefixes.yaml': file(VENDOR_PREFIX_FILE, BINDING_FOLDER, '5.2'),
  /** Before this, each panel had a text file of its own. */
  'panel-simple.yaml': file(BINDING_FILES.simple, BINDING_FOLDER, '5.6'),
  'panel-simple-dsi.yaml': file(BINDING_FILES.dsi, BINDING_FOLDER, '5.7'),
  'panel-simple-lvds-dual-ports.yaml': file(BINDING_FILES.dualLink, BINDING_FOLDER, '6.7'),
  'panel-common.yaml': file(`${BINDING_FOLDER}/panel-common.yaml`, BINDING_FOLDER, '5.4'),
  'panel-common-dual.yaml': file(`${BINDING_FOLDER}/panel-common-dual.yaml`, BINDING_FOLDER, '6.10'),
} satisfies Record<string, Feature>

/** Something that one kernel has and another lacks, such as `devm_drm_panel_alloc` or `panel_desc.connector_type`. */
export type KernelFeature = keyof typeof KERNEL_FEATURES

export const isKernelFeature = (name: string): name is KernelFeature => Object.hasOwn(KERNEL_FEATURES, name)
