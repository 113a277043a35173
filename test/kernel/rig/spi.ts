// The recording SPI controller, and the words that a panel on it receives.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { tempDir } from '../../support/cli.ts'
import { kernelSource } from '../../support/kernel-source.ts'
import { type BootOptions, type BootResult, boot, type RigEvent } from './boot.ts'
import { rigFile } from './kernel.ts'
import { buildModules, stockModule } from './modules.ts'
import { rigModules } from './probe.ts'

/** The board's line that serves as the D/C pin, as `--dc-gpio` takes it. */
export const DC_GPIO = 'gpio0,7,0'
const DC_SIGNAL = 'spare'
/** The ninth bit of a word, or the D/C pin's level: set for a parameter or a pixel. */
export const DATA = 0x100

/** The controller of `spi0`, with its parameters, and the kernel's mipi_dbi helpers. */
export const spiModules = (...parameters: string[]): NonNullable<BootOptions['modules']> => [
  [...buildModules(new URL('../modules/spi', import.meta.url)).modules, ...parameters],
  stockModule('drm_dma_helper'),
  stockModule('drm_mipi_dbi'),
]

/** The bits on the data line, cut into words of `size` as a panel counts them. */
function wordsOnWire({ words, bits }: RigEvent, size: number): number[] {
  const wire = words.map((word: number) => word.toString(2).padStart(bits, '0')).join('')
  if (wire.length % size) throw new Error(`a transfer of ${wire.length} bits ends inside a word of ${size}`)
  return wire.match(new RegExp(`.{${size}}`, 'g')).map((digits: string) => Number.parseInt(digits, 2))
}

/** The events as a panel sees them: each transfer becomes `word` events, and the D/C pin's edges go into those. */
export function asReceived(events: readonly RigEvent[], wires: 3 | 4): RigEvent[] {
  let dc = 0
  return events.flatMap((event): RigEvent[] => {
    const { kind, timeMs, signal, level } = event
    if (kind === 'spi')
      return wordsOnWire(event, wires === 3 ? 9 : 8).map((word) => ({ kind: 'word', timeMs, word: word | dc }))
    if (signal !== DC_SIGNAL || wires === 3) return [event]
    dc = level ? DATA : 0
    return []
  })
}

export interface FrameOptions extends BootOptions {
  /** The files that the kernel finds as firmware, by name. */
  firmware: Record<string, Uint8Array>
  /** For the SPI controller. */
  parameters?: string[]
}

/** Boots the real panel-mipi-dbi, shows one red frame and turns the display off. `stdout` has the mode and the size. */
export function showFrame({ firmware, parameters = [], ...options }: FrameOptions): Promise<BootResult> {
  const program = join(tempDir(), 'show-frame')
  // Newer kernels' headers cannot be used before they are installed.
  const headers = join(kernelSource('6.12').source, 'include/uapi/drm')
  execFileSync('gcc', ['-D__user=', '-I', headers, '-o', program, rigFile('show-frame.c')])
  return boot({
    clock: 'virtual',
    ...options,
    files: firmware,
    modules: [...rigModules(), ...spiModules(...parameters)],
    script: [
      'printf %s "$PWD" >/sys/module/firmware_class/parameters/path',
      `insmod ${stockModule('panel-mipi-dbi')}`,
      program,
    ].join('\n'),
  })
}
