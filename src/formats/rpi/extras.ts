// Writes back what a config.txt said beside its panel.
import type { RpiExtras } from '../../panel/panel.ts'
import { oneLine } from '../../support/text.ts'
import type { RpiConfigOptions } from './options.ts'
import { RPI_RULES } from './rules.ts'

export const parameterName = (parameter: string): string => parameter.split('=', 1)[0] ?? ''

export const underFilters = (filters: readonly string[], lines: string[]): string[] =>
  filters.length > 0 ? [...filters.map((filter) => `[${filter}]`), ...lines, '[all]'] : lines

/** The source's parameters, if they are those of this overlay. */
export const parametersFor = (overlay: string, extras: RpiExtras = {}): string[] =>
  (extras.overlay === overlay && extras.parameters) || []

interface OverlayLines {
  comments: string[]
  overlay: string
  /** A parameter for the dtoverlay line itself. */
  first?: string
  /** Old firmware reads only 78 characters of a line, so each group has a line of its own. */
  groups: readonly string[][]
  /** The default is all of the source's parameters. One that a group has too is left out. */
  kept?: string[]
}

export function configText(lines: OverlayLines, { extras = {}, report }: RpiConfigOptions): string {
  const { comments, overlay, first, groups, kept = parametersFor(overlay, extras) } = lines
  if (extras.overlay !== overlay && extras.parameters?.length) {
    const message = `${extras.parameters.join(', ')} belonged to ${extras.overlay}, and is left out of the lines for ${overlay}`
    report?.(RPI_RULES.finding('rpi-loss', message))
  }
  const written = new Set(groups.flat().map(parameterName))
  const all = [...groups, ...kept.filter((each) => !written.has(parameterName(each))).map((each) => [each])]
  const parameters = all.filter((group) => group.length > 0).map((group) => `dtparam=${group.join(',')}`)
  return [
    ...comments.map((comment) => `# ${comment}`),
    ...underFilters(extras.filters ?? [], [`dtoverlay=${overlay}${first ? `,${first}` : ''}`, ...parameters]),
    ...(extras.lines?.length
      ? ['# Kept as they were. Remove any overlay that claims the panel or its pins.', ...extras.lines]
      : []),
  ]
    .map((line) => `${oneLine(line)}\n`)
    .join('')
}
