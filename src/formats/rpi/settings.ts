// The lines of a config.txt, and the conditional filters that they stand under.
import { PanelkitError } from '../../panel/errors.ts'
import type { PastedLine } from '../modeline/paste.ts'

/** One line of config.txt. */
export interface Setting {
  line: PastedLine
  key: string
  /** What follows the `=`. */
  value: string
  /** The filters that must all hold, such as `pi4`. Empty under `[all]`. */
  filters: readonly string[]
}

const MOST_SETTINGS = 5000
const MOST_FILTERS = 64
/** Each is read once for each filter. */
const MOST_PARAMETERS = 1000

/** A line that gives a panel may follow a prompt, a command or the start of a sentence. */
const PANEL_SETTING =
  /^[^#]{0,40}?\b(dtoverlay|dtparam|dpi_output_format|enable_dpi_lcd|(?:dpi|hdmi)_(?:timings|group|mode|cvt)(?::\d)?)(?:\s*=|\s+(?="?\d))([^#]*)/
/** A space may stand for the `=`, as in `display_rotate 1`. Prose has no name with an underscore before a number. */
const OTHER_SETTING =
  /^[>\s]{0,40}(?:([A-Za-z][\w.:-]{0,80})(?:\s{0,9}=|(?<=_[a-z\d:]{1,40})[ \t]{1,9}(?=-?\d))|(include)\s+(?=\S+\s*(?:#|$)))([^#]*)/
const HEADING = /^[>\s]{0,40}\[([^\]\s]{1,60})\]\s*(?:#|$)/

/** Each model that also reads the lines of another filter. */
const ALSO_READS = new Map(
  Object.entries({
    'pi3+': 'pi3',
    pi400: 'pi4',
    pi500: 'pi5',
    cm1: 'pi1',
    cm3: 'pi3',
    'cm3+': 'pi3+',
    cm4: 'pi4',
    cm4s: 'pi4',
    cm5: 'pi5',
    pi0w: 'pi0',
    pi02: 'pi0w',
  }),
)

function typeOfFilter(filter: string): string {
  if (/^(?:pi\d|cm\d|none$)/.test(filter)) return 'model'
  return filter.startsWith('0x') ? 'serial' : filter.replace(/[=:<>&].*/, '')
}

/** A filter replaces one of its own type, and is combined with the others. */
function filtersAfter(filters: readonly string[], heading: string): readonly string[] {
  const filter = /^\w+\+?$/.test(heading) ? heading.toLowerCase() : heading
  if (filter === 'all') return []
  // A forum's [code] and a writer's [...] are no filters.
  if (/^(?:\/?(?:code|quote)|snip|\.+)$/.test(filter)) return filters
  const combined = [...filters.filter((other) => typeOfFilter(other) !== typeOfFilter(filter)), filter]
  return withinLimit(combined, MOST_FILTERS, 'filters')
}

function withinLimit<Item>(items: Item[], most: number, what: string): Item[] {
  if (items.length <= most) return items
  throw new PanelkitError('too-large', `it has more than ${most} ${what}; keep only the lines of your panel`)
}

export function configSettings(lines: Iterable<PastedLine>): Setting[] {
  const settings: Setting[] = []
  let filters: readonly string[] = []
  for (const line of lines) {
    const heading = HEADING.exec(line.text)?.[1]
    if (heading) filters = filtersAfter(filters, heading)
    const [, panelKey, panelValue] = PANEL_SETTING.exec(line.text) ?? []
    const [, otherKey, include, otherValue] = OTHER_SETTING.exec(line.text) ?? []
    const key = panelKey ?? otherKey ?? include
    if (!key || filters.includes('none')) continue
    // What follows && belongs to the shell, in a line such as "vcgencmd hdmi_timings ...".
    // A semicolon in front of hex parts the curves of fbtft's gamma.
    const value = panelValue?.split(/&&|;(?! ?[\da-f]{1,2} )/i, 1)[0] ?? otherValue ?? ''
    settings.push({ line, key, value: value.trim(), filters })
    withinLimit(settings, MOST_SETTINGS, 'settings')
  }
  const parameters = settings.flatMap(({ key, value }) =>
    /^dt(?:overlay|param)$/.test(key) ? value.split(/[,:]/) : [],
  )
  withinLimit(parameters, MOST_PARAMETERS, 'overlays and parameters')
  return settings
}

/** What a Pi reads when these filters hold. */
export interface View {
  filters: readonly string[]
  settings: Setting[]
}

function implies(filter: string | undefined, other: string): boolean {
  return filter !== undefined && (filter === other || implies(ALSO_READS.get(filter), other))
}

/** Whether `others` hold wherever `filters` do. */
export const holdWith = (filters: readonly string[], others: readonly string[]): boolean =>
  others.every((other) => filters.some((filter) => implies(filter, other)))

/** The view of a Pi that no filter selects, and then one for each combination of filters in the file. */
export function viewsOf(settings: readonly Setting[]): View[] {
  const combinations = new Map<string, readonly string[]>([['', []]])
  for (const filters of new Set(settings.map(({ filters }) => filters)))
    combinations.set(filters.toSorted().join(), filters)
  return withinLimit([...combinations.values()], MOST_FILTERS, 'filters').map((filters) => ({
    filters,
    settings: settings.filter((setting) => holdWith(filters, setting.filters)),
  }))
}
