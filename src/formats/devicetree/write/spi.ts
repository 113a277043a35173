// What the node of a panel on an SPI bus has beyond that of any other panel.
import { PanelkitError, setFlags, usageError } from '../../../panel/errors.ts'
import { preferredFirst } from '../../../panel/mode.ts'
import type { Panel } from '../../../panel/panel.ts'
import { DBI_SUPPLIES } from '../../../panel/spi/mipi-dbi.ts'
import { DBI_FORMATS, requireSpiBus } from '../../../panel/spi/spi.ts'
import { dbiLosses, requireDbiWindow } from '../../dbi-firmware/kernel-driver.ts'
import { DBI_RULES } from '../../dbi-firmware/rules.ts'
import { DEFAULT_TARGET } from '../../kernel/target/target.ts'
import { DT_WRITER_RULES } from '../rules.ts'
import { cells, gpio, node, paragraphs, strings } from './dts-text.ts'
import type { DeviceTreeOptions } from './options.ts'
import { wiring } from './wiring.ts'

/** The properties that select an SPI mode. */
export const spiModeProperties = (mode = 0): string[] => [
  ...(mode & 2 ? ['spi-cpol'] : []),
  ...(mode & 1 ? ['spi-cpha'] : []),
]

export function chipSelectOf({ chipSelect = 0 }: DeviceTreeOptions): number {
  if (Number.isInteger(chipSelect) && chipSelect >= 0 && chipSelect <= 0xff) return chipSelect
  throw usageError('--chip-select takes a number from 0 to 255')
}

/** The chip select, the clock, the mode and the D/C line. */
export function spiBusProperties({ spi }: Panel, options: DeviceTreeOptions): string[] {
  const { dcGpio, report } = options
  const hasDcPin = requireSpiBus(spi) === '4-wire'
  if (hasDcPin && dcGpio === undefined) {
    const message = "a 4-wire panel stays dark without its D/C line; give the board's with --dc-gpio LABEL,LINE,FLAGS"
    throw new PanelkitError('missing-fact', message)
  }
  if (!hasDcPin && dcGpio !== undefined)
    throw usageError(`a 3-wire panel has no D/C pin; leave out --dc-gpio, or pass ${setFlags('spi.bus=4-wire')}`)
  const assume = (what: string, setting: string) =>
    report?.(DT_WRITER_RULES.finding('dt-spi-assumed', `${what}; supply it with ${setFlags(setting)}`))
  if (spi?.maxFrequency === undefined)
    assume('the highest SPI clock is not known, so the controller may run at its own', 'spi.maxFrequency=HZ')
  if (spi?.mode === undefined) assume('the SPI mode is not known, and 0 is assumed', 'spi.mode=N')
  return [
    ...cells('reg', chipSelectOf(options)),
    ...cells('spi-max-frequency', spi?.maxFrequency),
    ...spiModeProperties(spi?.mode).map((name) => `${name};`),
    ...gpio('dc-gpios', dcGpio),
  ]
}

/** panel-mipi-dbi has its own names for the supplies, and a reset line whether or not the panel gives its times. */
export function dbiWiring({ spi = {} }: Panel, options: DeviceTreeOptions): string[] {
  const { resetGpio, enableGpio, pinGpios = {}, endpoints, report } = options
  if (enableGpio !== undefined || Object.keys(pinGpios).length > 0)
    throw usageError('panel-mipi-dbi has no pin but reset and D/C; leave out --enable-gpio and --pin-gpio')
  if (endpoints) throw usageError('a DBI panel takes its pixels over SPI, and has no port; leave out --endpoint')
  const supplies = DBI_SUPPLIES.slice(0, spi.supplies?.length || 1).map((name) => ({ name }))
  const reset = resetGpio === undefined ? spi.reset : [{ assert: 0 }]
  const lines = wiring({ spi: { supplies, reset } }, options).filter(
    (line) => !(options.withoutSupply && line.includes('-supply')),
  )
  if (Number(resetGpio?.match(/(\w+)[\s>]*$/)?.[1]) & 1) {
    const message =
      'panel-mipi-dbi sets the reset line to 0 to reset the panel, so flags that say active low will hold it in reset; end --reset-gpio with 0, unless the board inverts the line'
    report?.(DBI_RULES.finding('dbi-reset-level', message))
  }
  return lines
}

function formatProperty({ spi }: Panel, { target = DEFAULT_TARGET }: DeviceTreeOptions): string[] {
  if (!spi?.format) return []
  if (target.has('panel-mipi-dbi format')) return strings('format', DBI_FORMATS[spi.format].property)
  if (spi.format === 'RGB565') return []
  const message = `panel-mipi-dbi in ${target.name} sends only RGB565, and the panel takes ${spi.format}; use Linux 6.11 or later`
  throw new PanelkitError('unsupported', message)
}

/** The format, the size and the window of a panel-mipi-dbi node. */
export function dbiDescription(panel: Panel, options: DeviceTreeOptions): string[] {
  const { target = DEFAULT_TARGET, report } = options
  if (!target.has('panel-mipi-dbi'))
    throw new PanelkitError('unsupported', `${target.name} has no panel-mipi-dbi driver; use Linux 5.18 or later`)
  const { width, height, xOffset, yOffset } = requireDbiWindow(panel)
  const { size, spi } = panel
  const format = formatProperty(panel, options)
  if (!size) {
    const message = `the size is not known, and panel-mipi-dbi needs one, so the node says 0 mm; supply it with ${setFlags('size.width=MM', 'size.height=MM')}`
    report?.(DT_WRITER_RULES.finding('dt-spi-assumed', message))
  }
  for (const finding of dbiLosses(panel)) report?.(finding)
  return paragraphs(
    [
      ...(spi?.writeOnly ? ['write-only;'] : []),
      ...format,
      ...cells('width-mm', Math.round(size?.width ?? 0)),
      ...cells('height-mm', Math.round(size?.height ?? 0)),
    ],
    node(
      'panel-timing',
      [...cells('hactive', width), ...cells('vactive', height)],
      [
        "/* The picture's offset in the chip's memory */",
        ...cells('hback-porch', xOffset),
        ...cells('vback-porch', yOffset),
      ],
      [
        ...cells('clock-frequency', Math.min((preferredFirst(panel)[0]?.clock ?? 0) * 1000, 0xffff_ffff)),
        ...['hfront-porch', 'hsync-len', 'vfront-porch', 'vsync-len'].flatMap((name) => cells(name, 0)),
      ],
    ),
  )
}
