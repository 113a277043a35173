// The lines of config.txt for a DBI panel.
import { PanelkitError, setFlags, usageError } from '../../panel/errors.ts'
import type { Panel } from '../../panel/panel.ts'
import type { Collector } from '../../panel/rules.ts'
import { requireSpiBus, type Spi } from '../../panel/spi/spi.ts'
import {
  DBI_COMPATIBLE,
  dbiLosses,
  requireDbiWindow,
  rpiFirmwareStem,
  UNNAMED_DBI,
} from '../dbi-firmware/kernel-driver.ts'
import { DBI_OVERLAY, DBI_OVERLAY_SPEED, SPI_DEVICES, WINDOW_PARAMETERS } from './dbi-overlay.ts'
import { configText, parametersFor } from './extras.ts'
import type { RpiConfigOptions } from './options.ts'
import { RPI_RULES } from './rules.ts'

function gpioParameters(spi: Spi, device: string, { resetGpio, dcGpio, backlightGpio }: RpiConfigOptions): string[] {
  const busPins = SPI_DEVICES.get(device)
  if (!busPins) throw usageError(`--spi takes one of ${[...SPI_DEVICES.keys()].join(', ')}`)
  if (requireSpiBus(spi) === '4-wire' && dcGpio === undefined) {
    const message = 'a 4-wire panel stays dark without its D/C line; give the number of its GPIO with --dc-gpio NUMBER'
    throw new PanelkitError('missing-fact', message)
  }
  if (spi.bus === '3-wire' && dcGpio !== undefined)
    throw usageError(`a 3-wire panel has no D/C pin; leave out --dc-gpio, or pass ${setFlags('spi.bus=4-wire')}`)
  const users = new Map(busPins.map((pin) => [pin, device]))
  const lines = { 'reset-gpio': resetGpio, 'dc-gpio': dcGpio, 'backlight-gpio': backlightGpio }
  return Object.entries(lines).flatMap(([name, pin]) => {
    if (pin === undefined) return []
    if (!Number.isInteger(pin) || pin < 0 || pin > 57)
      throw usageError(`--${name} takes the number of a GPIO, from 0 to 57`)
    if (users.has(pin)) throw usageError(`GPIO ${pin} is taken by ${users.get(pin)}; choose another for --${name}`)
    users.set(pin, `--${name}`)
    return `${name}=${pin}`
  })
}

function reportGaps(
  { spi = {}, size }: Panel,
  { resetGpio, backlightGpio, extras }: RpiConfigOptions,
  warn: Collector<typeof RPI_RULES>,
): void {
  const assume = (what: string, ...settings: string[]) =>
    warn('rpi-assumed', `${what}; supply it with ${setFlags(...settings)}`)
  if (spi.maxFrequency === undefined)
    assume(`the highest SPI clock is not known, so the Pi uses ${DBI_OVERLAY_SPEED / 1e6} MHz`, 'spi.maxFrequency=HZ')
  if (spi.mode === undefined) assume('the SPI mode is not known, so the Pi uses mode 0', 'spi.mode=N')
  if (!size) assume('the size is not known, so the overlay reports 0 mm', 'size.width=MM', 'size.height=MM')
  if (spi.reset?.length && resetGpio === undefined)
    warn('rpi-loss', "the lines leave the panel's reset pin unwired; pass --reset-gpio NUMBER")
  if (backlightGpio === undefined && !parametersFor(DBI_OVERLAY, extras).includes('backlight-pwm'))
    warn('rpi-loss', 'the lines switch no backlight; if its pin is on a GPIO, pass --backlight-gpio NUMBER')
  if (spi.supplies?.length) {
    const names = spi.supplies.map(({ name }) => name).join(', ')
    warn('rpi-loss', `the overlay switches no supply, so ${names} must always be on; otherwise use "panelkit gen dts"`)
  }
}

export function toRpiDbiConfig(panel: Panel, options: RpiConfigOptions): string {
  const { spi = {}, size } = panel
  const { spi: device = 'spi0-0', rotate, report } = options
  if (rotate !== undefined)
    throw usageError(
      `the ${DBI_OVERLAY} overlay cannot rotate; leave out --rotate, and turn the picture with the command 36 (set_address_mode)`,
    )
  if (spi.format === 'RGB666') {
    const message = `the ${DBI_OVERLAY} overlay sends only RGB565, and the panel takes RGB666; "panelkit gen dts" writes an overlay that has the format`
    throw new PanelkitError('unsupported', message)
  }
  const window = requireDbiWindow(panel)
  const stem = rpiFirmwareStem(panel)
  const { mode = 0, maxFrequency } = spi
  // The driver ignores the clock, so it is only written back.
  const clock = options.extras?.overlay === DBI_OVERLAY && panel.modes?.[0]?.clock
  const groups = [
    stem === UNNAMED_DBI ? [] : [`compatible=${stem}\\0${DBI_COMPATIBLE}`],
    [maxFrequency && `speed=${maxFrequency}`, mode & 2 && 'cpol', mode & 1 && 'cpha', spi.writeOnly && 'write-only'],
    WINDOW_PARAMETERS.map(([name, field]) => window[field] && `${name}=${window[field]}`),
    [clock && `clock-frequency=${clock * 1000}`],
    size ? [`width-mm=${Math.round(size.width)}`, `height-mm=${Math.round(size.height)}`] : [],
    gpioParameters(spi, device, options),
  ].map((group) => group.flatMap((parameter) => parameter || []))
  reportGaps(panel, options, RPI_RULES.collector(report))
  for (const finding of dbiLosses(panel)) report?.(finding)
  const comments = [
    `DBI panel: ${window.width}x${window.height}. "panelkit gen firmware" writes its commands, which go in`,
    `/lib/firmware/${stem}.bin`,
    ...(device.startsWith('spi0') ? [] : [`Turn the bus on first, with an overlay such as ${device.slice(0, 4)}-3cs.`]),
  ]
  return configText({ comments, overlay: DBI_OVERLAY, first: device, groups }, options)
}
