// A node of panel-mipi-dbi. Its commands are in a firmware file, and its timing is a window of the chip's memory.
import { modesOf } from '../../../panel/mode.ts'
import type { Panel } from '../../../panel/panel.ts'
import { COMPATIBLE } from '../../../panel/schema/bounds.ts'
import { DBI_SUPPLIES } from '../../../panel/spi/mipi-dbi.ts'
import { DBI_FORMAT_NAMES, DBI_FORMATS, type Spi } from '../../../panel/spi/spi.ts'
import { present } from '../../../support/present.ts'
import { dbiResetSteps } from '../../dbi-firmware/kernel-driver.ts'
import type { NodeReader } from './node-reader.ts'

function readDbiFormat(reader: NodeReader): Spi['format'] {
  const [name] = reader.strings('format') ?? []
  const format = DBI_FORMAT_NAMES.find((format) => DBI_FORMATS[format].property === name)
  if (name !== undefined && !format)
    reader.report(
      'dt-unknown-bus-format',
      `unknown format "${name.slice(0, 40)}"; supply it with --set spi.format=NAME`,
    )
  return format
}

/** `isWhole` is false if a part of the node may be elsewhere. What it lacks then says nothing. */
function readSpi(reader: NodeReader, isWhole: boolean): Spi {
  // A line is there even if its value needs a macro that is not known.
  const has = (...names: string[]) => names.some((name) => reader.isWired(name))
  const mode = 2 * Number(reader.has('spi-cpol')) + Number(reader.has('spi-cpha'))
  const withoutDcPin = isWhole ? '3-wire' : undefined
  return present<Spi>({
    bus: has('dc-gpios', 'dc-gpio') ? '4-wire' : withoutDcPin,
    mode: isWhole || mode > 0 ? mode : undefined,
    maxFrequency: reader.number('spi-max-frequency') || undefined,
    writeOnly: reader.has('write-only') || undefined,
    format: readDbiFormat(reader),
    supplies: has('io-supply') ? DBI_SUPPLIES.map((name) => ({ name })) : undefined,
    reset: has('reset-gpios', 'reset-gpio') ? dbiResetSteps() : undefined,
  })
}

/** `common` is what the node says as any panel's does. It is returned as it is, unless the node is panel-mipi-dbi's. */
export function withDbiNode(common: Panel, reader: NodeReader, compatibles: string[], isWhole: boolean): Panel {
  if (common.connector !== 'spi') return common
  const { timings: _timings, busFlags: _busFlags, size, ...rest } = common
  const [first = ''] = compatibles
  const modes = modesOf(common)
  return present<Panel>({
    ...rest,
    // It names the firmware file, so it is kept even without a vendor prefix.
    compatible: COMPATIBLE.test(first) && first.length <= 128 ? first : undefined,
    spi: readSpi(reader, isWhole),
    size: size?.width || size?.height ? size : undefined,
    modes: modes.length > 0 ? modes : undefined,
  })
}
