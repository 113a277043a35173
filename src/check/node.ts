// What the probe functions of panel-lvds, panel-dpi and panel-mipi-dbi require of a device-tree node.

import { LVDS_FORMATS, SIMPLE_LVDS_FORMATS } from '../panel/constants.ts'
import type { DeviceTreeNode } from '../panel/device-tree-node.ts'
import { porchesOf } from '../panel/mode.ts'
import type { Mode, Panel } from '../panel/panel.ts'
import { DBI_FORMATS } from '../panel/spi/spi.ts'
import type { Driver } from './driver.ts'
import type { Context, Rule, Topic, Verdict } from './rule.ts'

const GENERIC = ['panel-lvds', 'panel-dpi', 'panel-mipi-dbi'] as const
const MAPPINGS = SIMPLE_LVDS_FORMATS.map(({ dataMapping }) => `"${dataMapping}"`).join(', ')
const NODE_FORMATS: string[] = Object.values(DBI_FORMATS).map(({ property }) => property)

interface Subject extends Context {
  node: DeviceTreeNode
  panel: Panel
  mode?: Mode
}

/** A rule that runs only on a node. Its messages start with the node's place. */
export function nodeRule(
  name: Rule['name'],
  topic: Topic,
  drivers: readonly Driver[],
  judge: (subject: Subject) => Iterable<Verdict>,
): Rule {
  return {
    name,
    topic,
    drivers,
    *check(panel, [mode], context) {
      const { node } = context
      if (!node) return
      const place = { prefix: node.place, file: node.file, line: node.line }
      for (const [severity, message] of judge({ ...context, node, panel, mode })) {
        const isLatent = severity === 'error' && node.disabled
        if (isLatent) yield ['warning', `once the node is enabled, ${message}`, place]
        else yield [severity, message, place]
      }
    },
  }
}

/** The verdict on something that the probe needs and the node lacks. */
function lacking({ node, driver }: Subject, what: string, fix: string): Verdict {
  const fault = `${driver} fails to probe without ${what}`
  return node.incomplete
    ? ['warning', `${fault}, which this part of the node lacks; unless the rest of the node has it, ${fix}`]
    : ['error', `${fault}; ${fix}`]
}

function* mappingVerdicts(subject: Subject): Iterable<Verdict> {
  const { node, target } = subject
  const format = LVDS_FORMATS.find(({ dataMapping }) => dataMapping === node.dataMapping)
  if (!node.properties.includes('data-mapping')) {
    yield lacking(
      subject,
      'data-mapping',
      `add data-mapping with one of ${MAPPINGS}, as the datasheet's bit order says`,
    )
  } else if (!format && node.dataMapping !== undefined) {
    yield ['error', `panel-lvds fails to probe with data-mapping "${node.dataMapping}"; use one of ${MAPPINGS}`]
  } else if (format?.bpc === 10 && !target?.has('30-bit data-mapping')) {
    const mapping = `data-mapping "${format.dataMapping}" (${format.busFormat})`
    yield target
      ? ['error', `panel-lvds fails to probe, because ${target.name} does not know ${mapping}; use a newer kernel`]
      : [
          'warning',
          `panel-lvds in Linux 6.12 and older fails to probe with ${mapping}; name yours with --linux VERSION`,
        ]
  }
}

function* dbiTimingVerdicts({ mode }: Subject): Iterable<Verdict> {
  if (!mode) return
  const { hfrontPorch, hsyncLen, vfrontPorch, vsyncLen } = porchesOf(mode)
  const figures = {
    'hfront-porch': hfrontPorch,
    'hsync-len': hsyncLen,
    'vfront-porch': vfrontPorch,
    'vsync-len': vsyncLen,
  }
  for (const [name, value] of Object.entries(figures).filter(([, value]) => value > 0)) {
    yield [
      'error',
      `panel-mipi-dbi fails to probe, because ${name} is ${value}; each front porch and sync length must be <0>, and the back porches give the picture's offset`,
    ]
  }
  if (mode.flags?.length) {
    yield [
      'error',
      `panel-mipi-dbi fails to probe with the mode flags ${mode.flags.join(', ')}; remove hsync-active, vsync-active, interlaced, doublescan and doubleclk from the timing`,
    ]
  }
}

export const NODE_RULES: Rule[] = [
  nodeRule('node-driver', 'bus', [...GENERIC, 'unknown'], function* ({ driver, node, target, searchedEntries }) {
    if (driver === 'unknown') {
      const lookUp = searchedEntries ? '' : '; to look for it in panel-simple and panel-edp, pass --kernel TREE'
      const fix = node.compatibles.length > 0 ? lookUp : ''
      yield ['info', `the node's driver is not known, so only the rules that hold for any panel were applied${fix}`]
    } else if (GENERIC.some((name) => name === driver && target && !target.has(name))) {
      yield [
        'error',
        `${target?.name} has no ${driver} driver; use a newer kernel, or add the panel with "panelkit patch"`,
      ]
    }
  }),
  nodeRule('node-timing', 'modes', GENERIC, function* (subject) {
    const { timingNode } = subject.node
    if (timingNode === 'panel-timing') return
    if (timingNode === undefined) {
      yield lacking(subject, 'a panel-timing node', 'add one; "panelkit gen dts SOURCE --generic" writes it')
    } else {
      yield [
        'error',
        `${subject.driver} reads only panel-timing, and fails to probe with ${timingNode}; put one timing's properties in a node named panel-timing, directly under the panel's node`,
      ]
    }
  }),
  nodeRule('node-size', 'size', ['panel-lvds', 'panel-mipi-dbi'], function* (subject) {
    const missing = ['width-mm', 'height-mm'].filter((name) => !subject.node.properties.includes(name))
    const lines = missing.map((name) => `${name} = <MM>;`).join(' ')
    if (missing.length > 0) yield lacking(subject, missing.join(' and '), `add "${lines}" with the active area's size`)
  }),
  nodeRule('node-data-mapping', 'bus', ['panel-lvds'], mappingVerdicts),
  nodeRule('node-rotation', 'bus', ['panel-lvds', 'panel-dpi', 'listed'], function* ({ node: { rotation = 0 } }) {
    if ([0, 90, 180, 270].includes(rotation)) return
    yield ['error', `the driver fails to probe with rotation ${rotation}; use 0, 90, 180 or 270`]
  }),
  nodeRule('node-polarity', 'bus', ['panel-dpi'], function* ({ panel, mode }) {
    if (!mode || panel.busFlags?.length) return
    yield [
      'warning',
      'panel-dpi warns of missing bus flags, and the controller chooses the clock edge; add de-active and pixelclk-active to the timing',
    ]
  }),
  nodeRule('dbi-timing', 'modes', ['panel-mipi-dbi'], dbiTimingVerdicts),
  nodeRule('dbi-format', 'bus', ['panel-mipi-dbi'], function* ({ node: { format }, target }) {
    if (format === undefined || format === 'r5g6b5') return
    if (target?.has('panel-mipi-dbi') && !target.has('panel-mipi-dbi format')) {
      yield [
        'warning',
        `panel-mipi-dbi in ${target.name} ignores format "${format}", and sends r5g6b5; use Linux 6.11 or later, or set the panel to 16 bits a pixel in its commands`,
      ]
    } else if (!NODE_FORMATS.includes(format)) {
      yield ['error', `panel-mipi-dbi fails to probe with format "${format}"; use "${NODE_FORMATS.join('" or "')}"`]
    }
  }),
]
