// What a driver, its file and its symbols are called.
import { preferredFirst } from '../../panel/mode.ts'
import type { Panel, Reading } from '../../panel/panel.ts'
import { readingName } from '../../panel/reading-name.ts'
import { panelTitle } from '../../panel/title.ts'
import { identifierFor } from '../kernel/c-text.ts'

/** Keeps the longest signatures within checkpatch's 100 columns. */
const MOST_PREFIX = 28
/** MODULE_NAME_LEN, less its NUL. */
const MOST_MODULE = 55

export interface DriverNames {
  /** Of the C symbols, such as `acme_ab123`. */
  prefix: string
  /** Such as `panel-acme-ab123`: the module, and its source file without `.c`. */
  module: string
  /** Such as `DRM_PANEL_ACME_AB123`. */
  config: string
}

const PLACEHOLDER = 'placeholder,'
/** Leaves room in a module's name for a number that tells two panels apart. */
const MOST_PLACEHOLDER = 44

const wordsOf = (text: string) => text.toLowerCase().match(/[a-z\d]+/g) ?? []

export const isPlaceholder = (compatible: string): boolean => compatible.startsWith(PLACEHOLDER)

/** A compatible for a panel that has none, from the name of its node. Of a long name the end is kept, where they differ. */
export function placeholderCompatible(name: string, panel: Panel): string {
  const words = wordsOf(name.replace(/^(?:\d+:)?(?:.*\/)?(?:qcom,)?(?:mdss[-_])?(?:dsi[-_])?/, ''))
  // A node that is only called panel@0 says less than the resolution does.
  const [mode] = preferredFirst(panel)
  if (mode && /^panel\d*$/.test(words.join(''))) return `${PLACEHOLDER}lcd-${mode.hdisplay}x${mode.vdisplay}`
  while (words.length > 1 && words.join('-').length > MOST_PLACEHOLDER) words.shift()
  return PLACEHOLDER + (words.join('-').slice(0, MOST_PLACEHOLDER) || 'unnamed')
}

export const placeholderFor = (reading: Reading): string => placeholderCompatible(readingName(reading), reading.panel)

export function driverNames(compatible: string): DriverNames {
  const words = wordsOf(isPlaceholder(compatible) ? compatible.slice(PLACEHOLDER.length) : compatible)
  const module = ['panel', ...words].join('-').slice(0, MOST_MODULE).replace(/-$/, '')
  return {
    prefix: identifierFor(words.join('_')).slice(0, MOST_PREFIX).replace(/_$/, ''),
    module,
    config: `DRM_${module.toUpperCase().replaceAll('-', '_')}`,
  }
}

/** The panel's name, in characters that mean nothing to C, Kconfig or YAML. */
export function driverTitle(panel: Panel): string {
  // A vendor tree's name for a panel is a description, so the compatible serves better than a long model.
  const model = (panel.model?.length ?? 0) <= 20 ? panel.model : undefined
  const manufacturer = isPlaceholder(panel.compatible ?? '') ? '' : panel.manufacturer
  const words = panelTitle({ ...panel, manufacturer, model }).match(/[A-Za-z\d][\w.+-]*/g) ?? ['Unnamed']
  return words.join(' ').slice(0, 40).trim()
}

export const driverKind = ({ spi }: Panel): string => (spi ? 'RGB/SPI' : 'DSI')
