// A component's header offers its mode and its lanes as macros, which an application uses. This is that application's C.
import type { Macro } from '../../../c/preprocess/macros.ts'
import type { DriverFile } from '../../run.ts'

const MOST_MODES = 32

/** The macros that are an initialiser with this member. `NAME_CF` is `NAME` for a later ESP-IDF. */
function initialisers({ macros }: DriverFile, member: string): Macro[] {
  const found = [...macros.values()].filter(
    ({ body }) => body[0]?.text === '{' && body.some(({ text }) => text === member),
  )
  const names = new Set(found.map(({ name }) => name))
  return found.filter(({ name }) => !name.endsWith('_CF') || !names.has(name.slice(0, -3))).slice(0, MOST_MODES)
}

export const modeMacros = (file: DriverFile): Macro[] => initialisers(file, 'dpi_clock_freq_mhz')
/** Each member of the timing with its value, as the macro spells them. */
function timingText({ body }: Macro): string {
  const text = body.map(({ text }) => text).join('')
  return `${text.match(/(?:dpi_clock_freq_mhz|[hv]_size|[hv]sync_\w+)=[^,}]*/g)?.sort()}`
}

/** The macro for a later ESP-IDF, if it has another timing than `macro`. */
export function differingSuccessor(file: DriverFile, macro: Macro): string | undefined {
  const successor = file.macros.get(`${macro.name}_CF`)
  const isOwn = successor?.body[0]?.text === '{' && timingText(successor) !== timingText(macro)
  return isOwn ? successor.name : undefined
}

export const busMacros = (file: DriverFile): Macro[] => initialisers(file, 'num_data_lanes')

/** An argument that becomes the pixel format gets the application's. Any other is not known. */
function use({ name, parameters, body }: Macro): string {
  const isFormat = (parameter: string) =>
    body.some(
      ({ text }, at) =>
        text === parameter && body.slice(Math.max(at - 3, 0), at).some(({ text }) => /_format$/i.test(text)),
    )
  return parameters ? `${name}(${parameters.map((parameter) => (isFormat(parameter) ? 'format_' : parameter))})` : name
}

/** The type that the constructor takes `vendor_config` for. */
function vendorType({ tokens }: DriverFile): string | undefined {
  const isUse = (at: number) => tokens[at]?.text === 'vendor_config' && tokens[at - 1]?.text === '->'
  const typeBefore = (at: number) =>
    tokens.slice(Math.max(at - 12, 0), at).findLast(({ text }) => /\w_t$/.test(text))?.text
  // Some test the pointer before they cast it.
  return typeBefore(
    Math.max(
      tokens.findIndex((_, at) => isUse(at) && typeBefore(at)),
      0,
    ),
  )
}

export function application(file: DriverFile): string {
  const modes = modeMacros(file).map(
    (macro, index) => `void mode_${index}_(esp_lcd_dpi_panel_config_t *config_, int format_) {
      *config_ = (esp_lcd_dpi_panel_config_t)${use(macro)};
    }`,
  )
  const buses = busMacros(file).map((macro, index) => `esp_lcd_dsi_bus_config_t bus_${index}_ = ${use(macro)};`)
  return [...modes, ...buses, `${vendorType(file) ?? 'int'} vendor_config_;`].join('\n')
}
