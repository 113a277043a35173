// A driver whose panel is not on a DSI link.
import type { Panel } from '../../panel/panel.ts'
import type { DriverPanel } from '../platform-table.ts'
import { CODE_RULES } from '../rules.ts'
import type { Run } from '../run.ts'

export const mentions = ({ file }: Pick<Run, 'file'>, name: string): boolean =>
  file.tokens.some(({ text }) => text === name)

/** `evidence` completes "the driver …". */
export function describeOtherBus(run: Run, evidence: string): Panel {
  const message = `the driver ${evidence}, so its panel seems to be on another bus, such as SPI, RGB or LVDS, or behind a bridge chip; on this platform, panelkit runs only drivers of DSI panels`
  run.findings.push(CODE_RULES.finding('code-not-dsi', message))
  return {}
}

/** For a file that shows it without being run. */
export const panelOnOtherBus = (run: Run, evidence: string): DriverPanel => ({
  names: [],
  steps: {},
  describe: () => describeOtherBus(run, evidence),
})
