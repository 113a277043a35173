import { PanelkitError } from '../panel/errors.ts'

export const MIB = 1024 * 1024

/** Each reader's limit in bytes (characters, for text given as a string). docs/cli.md lists them. */
export const SIZE_LIMITS = {
  EDID: 4 * MIB,
  'modeline file': 1 * MIB,
  'config.txt': 1 * MIB,
  defconfig: 1 * MIB,
  'FEX file': 1 * MIB,
  'fbset file': 1 * MIB,
  'init code': 2 * MIB,
  log: 16 * MIB,
  'JSON descriptor': 16 * MIB,
  'YAML descriptor': 1 * MIB,
  'kernel source': 8 * MIB,
  'device tree': 16 * MIB,
  'datasheet text': 8 * MIB,
  PDF: 64 * MIB,
  PNG: 64 * MIB,
  capture: 64 * MIB,
} as const

export function refuseIfTooLarge(kind: keyof typeof SIZE_LIMITS, size: number): void {
  const limit = SIZE_LIMITS[kind]
  if (size > limit) {
    throw new PanelkitError(
      'too-large',
      `${(size / MIB).toFixed(1)} MiB is past the ${kind} limit of ${limit / MIB} MiB`,
    )
  }
}
