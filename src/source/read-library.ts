// Init code in the form of a display library, which is read in the same way as SOURCE and for --commands.
import { looksLikeArduinoGfx } from '../formats/arduino-gfx/recognise.ts'
import { looksLikeCircuitPython } from '../formats/circuitpython/recognise.ts'
import { looksLikeFbtftList } from '../formats/fbtft/recognise.ts'
import type { LibraryPanel } from '../formats/init-code/library-panels.ts'
import type { InitCodeOptions } from '../formats/init-code/read.ts'

export const looksLikeLibrary = (text: string): boolean =>
  looksLikeArduinoGfx(text) || looksLikeFbtftList(text) || looksLikeCircuitPython(text)

export async function readLibraryPanels(text: string, options: InitCodeOptions): Promise<LibraryPanel[]> {
  if (looksLikeArduinoGfx(text)) return (await import('../formats/arduino-gfx/read.ts')).readArduinoGfx(text, options)
  if (looksLikeFbtftList(text)) return (await import('../formats/fbtft/read-list.ts')).readFbtftLists(text, options)
  return (await import('../formats/circuitpython/read.ts')).readCircuitPython(text, options)
}
