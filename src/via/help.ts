// `--via help`: every fact of every part, under the file that it comes from.
import { CONNECTOR_LABELS } from '../panel/constants.ts'
import { hexByte } from '../panel/units.ts'
import { BRIDGES } from './bridges.ts'
import { FIGURE_LABELS, figureText } from './figures.ts'
import { HOSTS } from './hosts.ts'
import type { Bridge, Host, Limit, Part } from './part.ts'

type Sourced = { says: string; from: string } | undefined

function limitFact({ of, min, max, perLink, caution, from }: Limit): Sourced {
  const bounds = [
    min === undefined ? [] : `at least ${figureText(of, min)}`,
    max === undefined ? [] : `at most ${figureText(of, max)}`,
  ].flat()
  const says = `${FIGURE_LABELS[of]}${perLink ? ' of each link' : ''}: ${bounds.join(', ')}`
  return { says: caution ? `${says} (a warning: ${caution})` : says, from }
}

const hostFacts = ({ lacks, clocks, adjusts, refuses, speedsUp }: Host): Sourced[] => [
  lacks && { says: `does not support ${lacks.features.join(', ')}`, from: lacks.from },
  clocks,
  adjusts,
  refuses,
  speedsUp,
]

function bridgeFacts({ input, binding }: Bridge): Sourced[] {
  const { addresses, supplies, pins } = binding
  const from = `the binding ${binding.from}`
  return [
    { says: `asks the host for ${input.format} with ${input.flags.join(', ')}`, from: input.from },
    { says: `I2C address: ${addresses.map(hexByte).join(' or ')}`, from },
    { says: `supplies: ${supplies.join(', ')}; pins: ${pins.map(({ name }) => name).join(', ')}`, from },
  ]
}

function partLines({ name, title, limits, formats }: Part, kind: string, own: readonly Sourced[]): string[] {
  const sent = formats && { says: `formats: ${formats.names.join(', ')}`, from: formats.from }
  const facts = [...limits.map(limitFact), sent, ...own].filter((fact) => fact !== undefined)
  const under = (file: string) => facts.filter(({ from }) => from === file).map(({ says }) => `    ${says}`)
  const files = [...new Set(facts.map(({ from }) => from))]
  return ['', `${name}: ${title} (${kind})`, ...files.flatMap((file) => [`  From ${file}`, ...under(file)])]
}

export const viaHelp = (): string[] => [
  `Hosts:   ${HOSTS.map(({ name }) => name).join(' ')}`,
  `Bridges: ${BRIDGES.map(({ name }) => name).join(' ')}`,
  '',
  'Name the host first: --via rpi4-dsi --via sn65dsi84. A limit that is not listed is not checked.',
  "Files are under drivers/ in Linux 7.3 unless another tree is named. A vendor's kernel may differ.",
  ...HOSTS.flatMap((host) => partLines(host, `${CONNECTOR_LABELS[host.output]} host`, hostFacts(host))),
  ...BRIDGES.flatMap((bridge) => partLines(bridge, `DSI to ${CONNECTOR_LABELS[bridge.output]}`, bridgeFacts(bridge))),
]
