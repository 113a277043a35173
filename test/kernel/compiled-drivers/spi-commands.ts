// The words in a compiled driver's trace, as the commands of MIPI DBI.
import { hexBytes } from '../../../src/panel/dsi/commands.ts'

/** The ninth bit of a word is D/C. */
function addWords(lines: string[], words: number[]): void {
  for (const word of words) lines.push(`${word >> 8 ? lines.pop() : 'command'} ${hexBytes([word & 0xff])}`)
}

/** Puts `command BYTES` and `read CODE` in place of the words, and drops the D/C pin. `bus` is the one that they took. */
export function withSpiCommands(trace: readonly string[]): { lines: string[]; bus?: string } {
  const lines: string[] = []
  let [dc, bus] = [0, undefined as string | undefined]
  for (const line of trace) {
    const [kind, first, ...rest] = line.split(' ')
    if (kind === 'pin' && first === 'dc') dc = Number(rest[0])
    else if (kind === 'answer') lines.push(lines.pop()!.replace('command', 'read'))
    else if (kind !== 'words') lines.push(line)
    else {
      bus = first === '9' ? '3-wire' : '4-wire'
      addWords(
        lines,
        rest.map((hex) => Number.parseInt(hex, 16) | (dc << 8)),
      )
    }
  }
  return { lines, bus }
}
