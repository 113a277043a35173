import { controlOf } from '../../panel/control.ts'
import type { Panel } from '../../panel/panel.ts'
import { matchingGlass } from '../../picture/dbi/glass.ts'
import type { Frame } from '../../picture/frame.ts'
import { previewFrame } from '../../picture/link/link.ts'
import type { LinkOptions } from '../../picture/link/options.ts'
import type { VirtualDsiPanel } from './dsi-panel.ts'
import type { MockPanelLines } from './panel-lines.ts'

/** The face of the mock's panel. */
export class MockScreen {
  readonly #panel: Panel
  readonly #lines: MockPanelLines
  readonly #controller: VirtualDsiPanel | undefined
  #frame: Frame | undefined

  constructor(panel: Panel, lines: MockPanelLines, controller: VirtualDsiPanel | undefined) {
    this.#panel = panel
    this.#lines = lines
    this.#controller = controller
  }

  /** Scans this frame out from now on, over a link that is right unless `link` says otherwise. */
  send(frame: Frame, link: LinkOptions = {}): void {
    const glass = this.#panel.connector === 'spi' ? matchingGlass(this.#panel) : undefined
    this.#frame = previewFrame(this.#panel, frame, { glass, ...link }).frame
  }

  /** What a person would see now: nothing while the panel is off or dark, or if the link has lost the picture. */
  shown(): Frame | undefined {
    const isOn = (['vdd', 'video', 'backlight'] as const).every((signal) => this.#lines.level(signal) === 1)
    return isOn && this.#lines.level('reset') === 0 && this.#controllerShows() ? this.#frame : undefined
  }

  /** A DSI panel that panel-simple drives needs no commands, so only one with commands has to be woken. */
  #controllerShows(): boolean {
    const { on = [], postOn = [] } = controlOf(this.#panel) ?? {}
    const state = this.#controller?.state
    return !state || on.length + postOn.length === 0 || (!state.asleep && state.displayOn)
  }
}
