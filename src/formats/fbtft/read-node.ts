// An fbtft node of a device tree.
import { PanelkitError } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import { type HarmlessKeys, KeyAccount } from '../../panel/keys.ts'
import type { Reading, Source } from '../../panel/panel.ts'
import type { Place } from '../../panel/rules.ts'
import type { GpioLine, SpiStep } from '../../panel/spi/spi.ts'
import type { Vendor } from '../devicetree/read/vendor.ts'
import {
  baseName,
  cellsOf,
  MACRO_CALL,
  type Property,
  pathOf,
  stringsOf,
  type Tree,
  type TreeNode,
} from '../devicetree/tree.ts'
import { codeOfEvents } from '../init-code/read.ts'
import { chipNameOf, type FbtftChip, fbtftChipNamed, OTHER_CHIPS } from './chips.ts'
import { FBTFT_FIGURES, FBTFT_TUNING, fbtftReading, notDbiMessage } from './display.ts'
import { initEvents, startsLikeInit } from './init-cells.ts'
import { disabledSpidevs, gpioLineOf, hostLabelOf } from './node-wiring.ts'
import { applyOverrides, overriddenProperties } from './overrides.ts'
import { FBTFT_RULES } from './rules.ts'

const ACTIVE_LOW = 1
const PINS = ['reset', 'dc', 'led']
const USED = [
  ...[...FBTFT_FIGURES, 'compatible', 'reg', 'init', 'bgr', 'gamma', 'spi-max-frequency', 'spi-cpol', 'spi-cpha'],
  ...PINS.flatMap((pin) => [`${pin}-gpios`, `${pin}-gpio`]),
]
const OF_THE_TREE: HarmlessKeys = {
  reason: 'They place the node in the tree, or give its pins to the GPIO controller.',
  keys: /^(?:status|name|(?:linux,)?phandle|#(?:address|size)-cells|pinctrl-(?:names|\d))$/,
}

function chipNamesOf({ properties }: TreeNode): string[] {
  const compatible = properties.get('compatible')
  return ((compatible && stringsOf(compatible)) ?? []).map(chipNameOf)
}

/** DRM drivers share some compatibles with fbtft, but none of these properties. */
function isFbtftNode(node: TreeNode): boolean {
  const { properties } = node
  const init = properties.get('init')
  if (!init && !properties.has('buswidth')) return false
  if (pathOf(node).includes('__dormant__') || !properties.has('compatible')) return false
  const isNamed = chipNamesOf(node).some((name) => fbtftChipNamed(name) || OTHER_CHIPS.includes(name))
  return isNamed || (init !== undefined && startsLikeInit(cellsOf(init) ?? []))
}

class FbtftNode {
  private readonly findings: Finding[] = []
  private readonly tree: Tree
  private readonly node: TreeNode

  constructor(tree: Tree, node: TreeNode) {
    this.tree = tree
    this.node = node
  }

  place(name = ''): Place {
    const line = this.node.properties.get(name)?.line ?? this.node.line
    return { line, prefix: line ? `line ${line}` : pathOf(this.node) }
  }

  private warn(rule: 'fbtft-key' | 'fbtft-loss', name: string, message: string): void {
    this.findings.push(FBTFT_RULES.finding(rule, message, this.place(name)))
  }

  private broken(name: string, fault: string): PanelkitError {
    return new PanelkitError('invalid-input', `${this.place(name).prefix}: ${name} ${fault}`)
  }

  private certain(name: string): Property | undefined {
    const property = this.node.properties.get(name)
    if (property?.needs)
      throw this.broken(
        name,
        `depends on ${property.needs}${property.advice ?? '; write its value in its place, or pass --define'}`,
      )
    return property
  }

  private number(name: string): number | undefined {
    const property = this.certain(name)
    const [value] = (property && cellsOf(property)) ?? []
    if (property && value === undefined) throw this.broken(name, 'must be a number, such as <8>')
    return value
  }

  private init(): SpiStep[] | undefined {
    const property = this.certain('init')
    if (!property) return undefined
    const cells = cellsOf(property)
    if (!cells?.length) throw this.broken('init', 'must be a list of cells, such as <0x1000011 0x2000078>')
    const events = initEvents(cells, property.line ?? 0)
    const problem = events.find((event) => event.is === 'problem')
    if (problem) throw this.broken('init', `cannot be read: ${problem.message}`)
    return codeOfEvents(events).on
  }

  private pinProperty(pin: string): string | undefined {
    return [`${pin}-gpios`, `${pin}-gpio`].find((name) => this.node.properties.has(name))
  }

  private gpio(pin: string): GpioLine | undefined {
    const name = this.pinProperty(pin)
    const line = name ? gpioLineOf(this.tree, this.node, name) : undefined
    if (name && !line)
      this.warn(
        'fbtft-loss',
        name,
        `${name} ${this.node.properties.get(name)?.needs ? 'has a macro that the file does not define' : 'is not a controller, a line and flags'}, so the line is not carried over; give it to "panelkit gen dts" or "gen rpi" as an option`,
      )
    if (!line || pin !== 'reset') return line
    // fbtft resets with a logical 1, and panel-mipi-dbi with a 0. Older kernels ignored the flags.
    if (!(line.flags & ACTIVE_LOW))
      this.warn(
        'fbtft-key',
        name ?? '',
        `${name} is marked active high, as overlays for old kernels have it, and is taken for the usual reset pin that is active low; if the board inverts it, pass --reset-gpio to "panelkit gen dts" with the flags 1`,
      )
    return { ...line, flags: line.flags & ~ACTIVE_LOW }
  }

  private reportDoubts(given: readonly string[]): void {
    const { properties } = this.node
    const account = new KeyAccount([FBTFT_TUNING, OF_THE_TREE], ['fps', 'txbuflen'])
    for (const name of USED) account.use(name)
    const unused = account.unused(properties.keys())
    if (unused.length > 0)
      this.warn(
        'fbtft-key',
        unused[0] ?? '',
        `these properties are not carried over: ${account.listed(unused, properties.keys())}`,
      )
    const neighbours = [...(this.node.parent?.children.keys() ?? [])].filter(
      (name) => name !== this.node.name && !name.startsWith('spidev'),
    )
    if (neighbours.length > 0)
      this.warn(
        'fbtft-loss',
        '',
        `only the display is converted; keep what the overlay does for ${neighbours.slice(0, 5).join(', ')}`,
      )
    const spidevs = disabledSpidevs(this.tree).slice(0, 5)
    if (spidevs.length > 0)
      this.warn(
        'fbtft-loss',
        '',
        `the overlay turns off ${spidevs.join(', ')}, which would hold the chip select; do the same in the overlay that "panelkit gen dts" writes, or use "panelkit gen rpi", whose overlay does it`,
      )
    const bgr = properties.get('bgr')
    if (bgr && cellsOf(bgr)?.[0] === 0)
      this.warn('fbtft-key', 'bgr', 'bgr = <0> turns BGR on, in fbtft and here, because only its presence counts')
    const overridden = [...overriddenProperties(this.tree).values()]
    const open = ['rotate', 'width', 'height'].filter((name) => overridden.includes(name) && !given.includes(name))
    if (open.length > 0)
      this.warn(
        'fbtft-loss',
        'rotate',
        `config.txt can change ${open.join(', ')}, and the overlay's own values were read; if your dtoverlay line gives others, pass each with --property NAME=VALUE`,
      )
  }

  /** `given` are the properties that the user has set. */
  reading(chip: FbtftChip, given: readonly string[]): Reading {
    this.certain(MACRO_CALL)
    this.reportDoubts(given)
    const has = (name: string) => this.certain(name) !== undefined
    const figures = FBTFT_FIGURES.map((name) => [name, this.number(name)]).filter(([, value]) => value)
    const gamma = this.certain('gamma')
    if (!has('buswidth') && !this.pinProperty('dc'))
      throw this.broken(
        'buswidth',
        'is missing, so the kind of SPI is not known; add <8> for 4-wire, or <9> for 3-wire',
      )
    const display = {
      chip,
      ...Object.fromEntries(figures),
      bgr: has('bgr'),
      gamma: gamma && (stringsOf(gamma)?.[0] ?? ''),
      init: this.init(),
      spi: {
        mode: 2 * Number(has('spi-cpol')) + Number(has('spi-cpha')),
        maxFrequency: this.number('spi-max-frequency') || undefined,
      },
      hasReset: this.pinProperty('reset') !== undefined,
      wiring: {
        host: hostLabelOf(this.tree, this.node),
        chipSelect: this.node.properties.get('reg')?.needs ? undefined : this.number('reg'),
        reset: this.gpio('reset'),
        dc: this.gpio('dc'),
        backlight: this.gpio('led'),
      },
      place: this.place(),
    }
    return {
      ...fbtftReading(display, this.findings),
      aliases: [...new Set([...this.node.labels, baseName(this.node), this.node.name])],
    }
  }
}

function whyNotConverted(node: TreeNode): string {
  const [name = ''] = chipNamesOf(node)
  if (node.properties.has('db-gpios')) return 'the display is on a parallel bus, and panel-mipi-dbi drives only SPI'
  if (OTHER_CHIPS.includes(name)) return notDbiMessage(name)
  return `panelkit does not know what fbtft's driver for "${name.slice(0, 40)}" does for rotate and bgr; if it works as that of a known chip, such as ilitek,ili9341, write that compatible`
}

export const fbtft: Vendor = (tree, nodes, properties) => {
  // A display that cannot be converted must not stop the reading of the board's main panel.
  const hasOtherPanel = () => nodes.some((node) => !isFbtftNode(node) && /panel|timing/.test(node.name))
  function read(node: TreeNode): Source {
    const given = applyOverrides(tree, node, properties)
    const reader = new FbtftNode(tree, node)
    const [chip] = chipNamesOf(node).flatMap((name) => fbtftChipNamed(name) ?? [])
    let fault = `${reader.place().prefix}: ${whyNotConverted(node)}`
    try {
      if (chip && !node.properties.has('db-gpios')) return { readings: [reader.reading(chip, given)], findings: [] }
    } catch (error) {
      if (!(error instanceof PanelkitError)) throw error
      fault = error.message
    }
    if (!hasOtherPanel() && nodes.filter(isFbtftNode).length === 1) throw new PanelkitError('unsupported', fault)
    return { readings: [], findings: [FBTFT_RULES.finding('fbtft-unsupported', fault, { severity: 'warning' })] }
  }
  return { claims: (node, isMainline) => !isMainline && isFbtftNode(node), read }
}
