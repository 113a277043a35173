// A panel that is started over SPI: an RGB panel with an SPI port, or a DBI panel, which takes its pixels there too.
import type { Connector } from '../../../panel/constants.ts'
import { SPI_BUS_ASKED } from '../../../panel/spi/move-commands.ts'
import { modeFromWindow } from '../../../panel/spi/window.ts'
import { asked, type Candidate, cited, type Extraction, entered, reported } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Pin } from '../document/pins.ts'
import type { Row } from '../rows/rows.ts'
import { controllerIn } from './controller.ts'
import type { Pair } from './geometry.ts'
import { interfaceRows, OF_TOUCH } from './text.ts'

const signal = (names: string) => new RegExp(`^(?:(?:SPI|LC[DM]|TFT)[_-]?)?[/n]?(?:${names})(?![a-z])`, 'i')
const [CLOCK, DATA, SELECT] = ['SCL?K?|SPCK|SPI_?CLK', 'SD[AI]|MOSI|SPDA', 'CS[XBN]?|SPENB?'].map(signal)
const DATA_OR_COMMAND = signal('D[/_]?CX?|RS|A0')

/** The pins of the panel's own SPI port. An I2C port has no chip select, so a clock and data alone are none. */
export function spiPins(all: Pin[]): { port?: Row; dataOrCommand?: Row } {
  const pins = all.filter(({ name, description }) => !OF_TOUCH.test(`${name} ${description}`))
  const rowOf = (pattern?: RegExp) =>
    pins.find(({ name }) => name.split(/\/(?!C)/).some((one) => pattern?.test(one)))?.row
  const [clock, data, select] = [CLOCK, DATA, SELECT].map(rowOf)
  return { port: select && (clock ?? data) && (data ?? clock), dataOrCommand: rowOf(DATA_OR_COMMAND) }
}

/** The row that gives SPI as the panel's interface, or as a part of it. */
export const spiStatement = (rows: Row[]): Row | undefined =>
  interfaceRows(rows).find(({ text }) => /(?<![A-Z]|quad.)SPI(?![a-z])/i.test(text) && !OF_TOUCH.test(text))

/** Some makers count the D/C pin among "3 wires", and some count a data output among 4, so the pins must agree. */
function busOf(stated: Row | undefined, { port, dataOrCommand }: ReturnType<typeof spiPins>): Candidate | undefined {
  const [three, four] = ['3|9[ _-]?bits?', '4'].map((count) =>
    new RegExp(String.raw`(?<![\d/])(?:${count})[ _-]?(?:(?:wires?|lines?)[ _-]?)?SPI`, 'i').test(stated?.text ?? ''),
  )
  if (three && !four && !dataOrCommand) return { value: '3-wire', at: stated }
  if (four && !three && (dataOrCommand || !port)) return { value: '4-wire', at: stated }
  if (three || !port || !dataOrCommand) return undefined
  return { value: '4-wire', at: dataOrCommand, reason: 'the SPI port has a D/C pin' }
}

export function spiFacts({ rows, pins }: Document, connector: Connector | undefined): Extraction {
  const [wired, stated] = [spiPins(pins), spiStatement(rows)]
  const at = wired.port ?? stated
  if (!at || (connector !== 'dpi' && connector !== 'spi')) return []
  const chip = controllerIn(rows)?.value
  const need = `must be started over SPI, with the maker's init code${chip ? ` for its ${chip}` : ''}`
  const bus = busOf(stated, wired)
  const text = `Do you have the init code? The panel ${need}; pass it with --commands FILE.`
  return [
    ...entered('spi', { value: {}, at, text: 'the panel takes commands over SPI' }),
    ...entered('spi.bus', bus),
    ...reported('datasheet-spi-init', `the panel ${need}; pass that code with --commands FILE`, {
      ...cited(at),
      path: 'spi.on',
    }),
    ...asked({ topic: 'interface', cause: 'not-found', text, fields: [] }, at),
    ...(bus ? [] : asked({ ...SPI_BUS_ASKED, cause: 'not-found' }, at)),
  ]
}

/** A DBI panel has no timing. Its mode is the window of the chip's memory that the glass shows. */
export function dbiMode(resolution: Pair | undefined): Extraction {
  if (!resolution) {
    const fields = ['hactive', 'vactive'].map((name) => ({
      path: `modes.0.${name}`,
      label: `active ${name === 'hactive' ? 'pixels' : 'lines'}`,
      placeholder: 'PIXELS',
    }))
    return asked({ topic: 'timing', cause: 'not-found', text: 'What is the resolution?', fields })
  }
  const { width, height } = resolution
  const reason = "taken to start at the first row and column of the chip's memory; the init code gives any offset"
  return entered('modes', {
    value: [modeFromWindow({ width, height })],
    at: resolution,
    text: `${width} × ${height}`,
    reason,
  })
}
