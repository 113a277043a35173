// The displays of a CircuitPython driver or program. The Python is parsed, and never run.
import { PanelkitError, setFlags } from '../../panel/errors.ts'
import type { Reading } from '../../panel/panel.ts'
import { refuseIfTooLarge } from '../../support/size-limit.ts'
import { type Event, uncertain } from '../init-code/events.ts'
import { type LibraryPanel, MOST_LIBRARY_PANELS } from '../init-code/library-panels.ts'
import { codeOfEvents, type InitCode, type InitCodeOptions } from '../init-code/read.ts'
import { INIT_RULES } from '../init-code/rules.ts'
import { logicalLines } from './lines.ts'
import { type Keywords, type Literal, literalOf } from './literals.ts'
import { dotClockReading, windowReading } from './modes.ts'
import { type PythonCall, type PythonScope, pythonScopes } from './scopes.ts'
import { sequenceEvents } from './sequence.ts'

/** How each of CircuitPython's modules sends a sequence. `usualWait` follows a command that states no wait, in ms. */
type Sender = { usualWait: number } & Pick<InitCode, 'bus' | 'connector' | 'spi'> & Partial<Pick<InitCode, 'reset'>>
const DOT_CLOCK: Sender = {
  usualWait: 0,
  bus: 'spi',
  connector: 'dpi',
  spi: { bus: '3-wire', mode: 0 },
  reset: [{ assert: 10 }, { release: 100 }],
}
const BUS_DISPLAY: Sender = { usualWait: 10, bus: 'spi' }
const MIPI_DSI: Sender = { usualWait: 0, bus: 'dsi' }

/** A BusDisplay that is given one of these does not take its window and its pixels as DBI says. */
const DBI_DEFAULTS = {
  set_column_command: 0x2a,
  set_row_command: 0x2b,
  write_ram_command: 0x2c,
  data_as_commands: 0,
  single_byte_bounds: 0,
  grayscale: 0,
}

const isDisplayCall = ({ name, values: [bus] }: PythonCall) =>
  /^(?:__init__|(?:Bus)?Display)$/.test(name) || (bus?.kind === 'object' && /^(?:FourWire|ParallelBus)$/.test(bus.type))
const isTiming = (keywords: Keywords) => keywords.has('hsync_pulse_width') && keywords.has('frequency')

function senderOf(words: string, scopes: readonly PythonScope[]): Sender {
  if (/\bmipidsi\b/.test(words)) return MIPI_DSI
  if (/dotclock|hsync_pulse_width/i.test(words)) return DOT_CLOCK
  if (!/\bFourWire\b/.test(words) || /ParallelBus|I2CDisplay/.test(words)) return BUS_DISPLAY
  // FourWire sends 9-bit words if it is given None for its command pin.
  const [call, other] = scopes.flatMap(({ calls }) => calls).filter(({ name }) => name === 'FourWire')
  const pin = other ? undefined : call?.keywords.get('command')
  const kind = pin?.kind === 'number' ? '3-wire' : '4-wire'
  return { ...BUS_DISPLAY, connector: 'spi', ...(pin && { spi: { bus: kind } }) }
}

function refuseOtherChips(words: string, calls: readonly PythonCall[]): void {
  const differs = (literal: Literal | undefined, usual: number) => literal?.kind === 'number' && literal.value !== usual
  const [key] =
    Object.entries(DBI_DEFAULTS).find(([key, usual]) =>
      calls.some(({ keywords }) => differs(keywords.get(key), usual)),
    ) ?? []
  const sign = key ?? /EPaperDisplay/.exec(words)?.[0]
  if (sign)
    throw new PanelkitError(
      'unsupported',
      `${sign} shows that this chip does not take MIPI DBI commands, so it needs a driver of its own`,
    )
}

/** What a call sends as its sequence. Where no call shows it, the names say which values are sequences. */
function sequencesIn({ calls, names }: PythonScope, inherited?: PythonScope): [string, Literal][] {
  const sent = calls
    .filter(({ name }) => /^(?:__init__|(?:Bus)?Display|ioexpander_send_init_sequence)$/.test(name))
    .flatMap(
      ({ keywords, values }) =>
        keywords.get('init_sequence') ?? keywords.get('display_init_sequence') ?? values[1] ?? [],
    )
    .filter(({ kind }) => kind === 'bytes' || kind === 'unknown')
  const nameOf = (literal: Literal) => [...names].find(([, value]) => value === literal)?.[0] ?? 'init_sequence'
  if (sent.length > 0) return [...new Set(sent)].map((literal) => [nameOf(literal), literal])
  return [...names].filter(
    ([name, literal]) =>
      /^(?!.*i2c).*init_?seq/i.test(name) &&
      literal !== inherited?.names.get(name) &&
      /bytes|unknown/.test(literal.kind),
  )
}

function modesIn({ calls, names }: PythonScope, inherited?: PythonScope): Reading[] {
  const passed = calls
    .filter(({ name }) => name === 'DotClockFramebuffer')
    .map(({ keywords }) => keywords)
    .filter(isTiming)
  const held = [...names].flatMap(([name, literal]) =>
    literal.kind === 'dict' && literal !== inherited?.names.get(name) && literal.entries.has('hsync_pulse_width')
      ? literal.entries
      : [],
  )
  const timings = passed.length > 0 ? passed : held
  if (timings.length > 0) return timings.map(dotClockReading)
  return calls
    .filter((call) => isDisplayCall(call) && call.keywords.has('width'))
    .map(({ keywords }) => windowReading(keywords))
}

function codeOf(
  literal: Literal,
  { usualWait, ...link }: Sender,
  { defaults }: PythonScope,
  origin?: string,
): InitCode | undefined {
  let events: Event[] = []
  if (literal.kind === 'unknown') events = [{ ...uncertain('init-unreadable', literal.why), line: literal.line }]
  else if (literal.kind === 'bytes') events = sequenceEvents(literal.bytes, usualWait)
  if (events.length === 0) return undefined
  const code = { ...codeOfEvents(events, origin), ...link }
  if (defaults.size > 0) {
    const message = `the commands are those for the driver's defaults, ${[...defaults].join(' and ')}; if your program passes others, give them with --define NAME=VALUE`
    code.findings.push(INIT_RULES.finding('init-library', message))
  }
  if (link.bus === 'spi' && !link.connector) {
    const message = `the file does not show whether the pixels go over SPI or over a parallel bus; for SPI, pass ${setFlags('connector=spi')}`
    code.findings.push(INIT_RULES.finding('init-library', message, { path: 'connector' }))
  }
  return code
}

/** `modes` are those of the scope. With several, nothing says which belongs to a sequence. */
function onlyMode(modes: readonly Reading[], { connector, spi }: Sender): Reading {
  const [only, other] = modes
  const message = 'the file has several modes, so all are left out; keep only the lines of your panel'
  if (other) return { panel: {}, findings: [INIT_RULES.finding('init-mode', message, { path: 'modes' })] }
  const link = connector === 'spi' ? { connector, ...(spi && { spi }) } : {}
  return { panel: { ...link, ...only?.panel }, findings: only?.findings ?? [] }
}

function givenValues({ defines = [] }: InitCodeOptions): Map<string, Literal> {
  return new Map(
    defines.map((definition) => {
      const [name = '', value = '1'] = definition.split('=')
      return [name, literalOf([{ text: value, line: 1 }], new Map())]
    }),
  )
}

/** One panel for each class that has a sequence or a mode, or else for each sequence of the module. */
export function readCircuitPython(text: string, options: InitCodeOptions = {}): LibraryPanel[] {
  refuseIfTooLarge('init code', text.length)
  const scopes = pythonScopes(logicalLines(text), givenValues(options))
  const words = text.replace(/#.*/g, '')
  refuseOtherChips(
    words,
    scopes.flatMap(({ calls }) => calls),
  )
  const sender = senderOf(words, scopes)
  const [module, ...classes] = scopes as [PythonScope, ...PythonScope[]]
  function panelsOf(scope: PythonScope, inherited?: PythonScope): LibraryPanel[] {
    const [sequences, modes] = [sequencesIn(scope, inherited), sender === MIPI_DSI ? [] : modesIn(scope, inherited)]
    if (sequences.length > MOST_LIBRARY_PANELS)
      throw new PanelkitError('too-large', 'it has too many sequences; keep only yours')
    const reading = onlyMode(modes, sender)
    const panels = sequences.flatMap(([name, literal]) => {
      const code = codeOf(literal, sender, scope, options.origin)
      return code ? { name: (sequences.length === 1 && scope.name) || name, reading, code } : []
    })
    return panels.length === 0 && modes.length > 0 ? [{ name: scope.name || 'display', reading }] : panels
  }
  const ofClasses = classes.flatMap((scope) => panelsOf(scope, module))
  const panels = ofClasses.length > 0 ? ofClasses : panelsOf(module)
  if (panels.length > 0) return panels
  throw new PanelkitError(
    'not-found',
    "the Python has no init sequence and no display's size or timings; give the file of the display's driver",
  )
}
