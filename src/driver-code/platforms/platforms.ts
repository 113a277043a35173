// Which platform a driver is written for. The tests are cheap, because they run on every text that panelkit is given.
import type { Platform } from '../platform-table.ts'

/** The first that matches counts. Each platform is loaded only when a file needs it. */
const PLATFORMS: [matches: (text: string) => boolean, load: () => Promise<Platform>][] = [
  [
    (text) => /\bLCM_DRIVER\s{1,80}\w{1,200}\s{0,80}=/.test(text),
    async () => (await import('./mediatek/lcm.ts')).mediatekLcm,
  ],
  [
    (text) => /mipi_dsi_attach\s{0,8}\(/.test(text) && /\bmtk_panel_(?:ext_create|params)\b/.test(text),
    async () => (await import('./mediatek/panel-ext.ts')).mediatekDrm,
  ],
  [
    (text) => /\bU_BOOT_DRIVER\s{0,8}\(/.test(text) && /\.id\s{0,80}=\s{0,80}UCLASS_PANEL\b/.test(text),
    async () => (await import('./u-boot/u-boot.ts')).uBoot,
  ],
  [
    (text) => /\bLCD_OPEN_FUNC\s{0,8}\(/.test(text) && /\b__lcd_panel(?:_t)?\s{1,80}\w{1,200}\s{0,80}=/.test(text),
    async () => (await import('./allwinner/allwinner.ts')).allwinner,
  ],
  [
    (text) =>
      /\besp_lcd_new_panel_\w{1,80}\s{0,8}\([^;(){}]{0,200}\besp_lcd_panel_dev_config_t\b[^;(){}]{0,200}\)\s{0,80}\{/.test(
        text,
      ),
    async () => (await import('./esp-idf/esp-idf.ts')).espIdf,
  ],
  [
    (text) =>
      (/mipi_dsi_attach\s{0,8}\(/.test(text) && /\bstruct\s{1,80}(?:drm_panel_funcs|mipi_dsi_driver)\b/.test(text)) ||
      (/\bstruct\s{1,80}spi_driver\b/.test(text) && /\b(?:drm_panel_funcs|mipi_dbi_spi_init)\b/.test(text)),
    async () => (await import('./drm/drm.ts')).linuxDrm,
  ],
  [
    (text) => /^FBTFT_REGISTER_(?:SPI_)?DRIVER\s{0,8}\(/m.test(text),
    async () => (await import('./fbtft/fbtft.ts')).fbtft,
  ],
]

export const looksLikeDriver = (text: string): boolean => PLATFORMS.some(([matches]) => matches(text))

export const platformOf = async (text: string): Promise<Platform | undefined> =>
  PLATFORMS.find(([matches]) => matches(text))?.[1]()
