// What the firmware file, the node and the Raspberry Pi lines of panel-mipi-dbi all need of a panel.
import { CONNECTOR_LABELS } from '../../panel/constants.ts'
import type { ResetStep } from '../../panel/dsi/dsi.ts'
import { missingFact, PanelkitError, setFlags } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { porchesOf, preferredFirst } from '../../panel/mode.ts'
import { type Panel, panelName } from '../../panel/panel.ts'
import { DBI_RESET, undoneByMipiDbi } from '../../panel/spi/mipi-dbi.ts'
import { type DbiWindow, dbiWindowOf } from '../../panel/spi/window.ts'
import { DBI_RULES } from './rules.ts'

export const DBI_COMPATIBLE = 'panel-mipi-dbi-spi'
/** The driver's own reset, whose pulse is shorter than 1 ms. */
export const dbiResetSteps = (): ResetStep[] => [{ assert: 0 }, { release: DBI_RESET.afterPulse }]

/** The name of a panel that has no compatible. It is also that of Raspberry Pi's overlay. */
export const UNNAMED_DBI = 'panel'
/** The driver has 40 bytes for the name, `.bin` and a NUL. */
const LONGEST_NAME = 35

/** The node's first compatible, which with `.bin` is the file that the driver asks for. */
export function dbiFirmwareStem({ compatible = UNNAMED_DBI }: Panel): string {
  if (compatible.length <= LONGEST_NAME) return compatible
  const message = `panel-mipi-dbi names its firmware file after the compatible, and has room for ${LONGEST_NAME} characters; shorten "${compatible}" with ${setFlags('compatible=VENDOR,MODEL')}`
  throw new PanelkitError('out-of-range', message)
}

/** In config.txt a comma would end the parameter. */
export const rpiFirmwareStem = (panel: Panel): string => dbiFirmwareStem(panel).replaceAll(',', '-')

export function requireDbiPanel(panel: Panel): void {
  const { connector } = panel
  if (!connector) throw missingFact('panel-mipi-dbi is for panels that take their pixels over SPI', 'connector=spi')
  if (connector === 'spi') return
  const command = connector === 'dsi' || panel.spi ? 'gen driver' : 'gen kernel'
  const message = `panel-mipi-dbi sends the pixels over SPI, and ${panelName(panel)} takes them over ${CONNECTOR_LABELS[connector]}; use "panelkit ${command}"`
  throw new PanelkitError('unsupported', message)
}

export function requireDbiWindow(panel: Panel): Required<DbiWindow> {
  const [mode] = preferredFirst(panel)
  const setting = `'modes=[{"width":PIXELS,"height":PIXELS}]'`
  if (!mode?.hdisplay || !mode.vdisplay) throw missingFact("panel-mipi-dbi needs the picture's size", setting)
  const { hfrontPorch, hsyncLen, vfrontPorch, vsyncLen } = porchesOf(mode)
  if (!(hfrontPorch || hsyncLen || vfrontPorch || vsyncLen)) return dbiWindowOf(mode)
  const message = `the mode has sync pulses or front porches, and a DBI panel has only a size and an offset; replace it with ${setFlags(setting)}`
  throw new PanelkitError('unsupported', message)
}

/** What the descriptor has and the driver cannot do. */
export const dbiLosses = (panel: Panel): Finding[] =>
  Array.from(undoneByMipiDbi(panel), (text) => DBI_RULES.finding('dbi-loss', `panel-mipi-dbi ${text}`))
