// What a Linux driver has shown of its SPI bus.
import type { Panel } from '../../../panel/panel.ts'
import { present } from '../../../support/present.ts'
import type { Library } from '../../platform-table.ts'
import { inCode, notDbi } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { mipiDbi } from './mipi-dbi.ts'
import { isTiny, refuseOwnPixels, tinyDrivers, tinyFacts } from './tiny.ts'
import { deviceSettings, spiDevice, spiTransfers } from './transfers.ts'
import { portOf } from './words.ts'

export const SPI_LIBRARIES: readonly Library[] = [spiDevice, spiTransfers, mipiDbi, tinyDrivers]

/** A regmap frames each write as an address and a value, whatever it is asked to write. */
function refuseRegmap(run: Run): void {
  const call = run.board.events.find((event) => event.kind === 'unknown-call' && /regmap_init/.test(event.name))
  const text = "writes registers through regmap, which is an SPI protocol of the chip's own"
  if (call && !portOf(run).firstUse) portOf(run).refusal ??= { text, place: call.place }
}

/** Reports it if a DSI panel gets commands over SPI. */
export function refuseSpiBesideDsi(run: Run): void {
  const { firstUse } = portOf(run)
  const text = 'sends its pixels over DSI and commands over SPI, which a descriptor cannot hold'
  if (firstUse) run.findings.push(notDbi(text, { ...inCode(firstUse), severity: 'error' }))
}

/** Undefined unless the driver has probed an SPI device. A mode or a clock that the code leaves to the node is absent. */
export function spiFacts(run: Run): Panel | undefined {
  const port = portOf(run)
  if (!port.device) return undefined
  refuseRegmap(run)
  if (isTiny(run)) refuseOwnPixels(run)
  const { refusal, bus, clock } = port
  if (refusal) run.findings.push(notDbi(refusal.text, inCode(refusal.place)))
  const { mode, maxFrequency = 0 } = deviceSettings(run)
  const tiny = tinyFacts(run)
  // A DBI panel's pixels go at the device's clock, however slowly its commands do.
  const clocks = [maxFrequency, isTiny(run) ? 0 : (clock ?? 0)].filter((hz) => hz > 0)
  const spi = present({
    bus: refusal ? undefined : bus,
    mode,
    maxFrequency: clocks.length > 0 ? Math.min(...clocks) : undefined,
    ...tiny.spi,
  })
  return { ...tiny, spi }
}
