// The chip drivers of drivers/staging/fbtft. What the core does around them is in fbtft-core.c and fbtft-bus.c.
import type { Reference } from '../../../c/run/reference.ts'
import { int, NULL, truthOf, type Value } from '../../../c/run/values.ts'
import { DCS_WRITES } from '../../../panel/dsi/commands.ts'
import type { Panel } from '../../../panel/panel.ts'
import { DBI_RESET } from '../../../panel/spi/mipi-dbi.ts'
import type { Spi } from '../../../panel/spi/spi.ts'
import { modeFromWindow } from '../../../panel/spi/window.ts'
import { present } from '../../../support/present.ts'
import { Call, callMember, hasFailed, numberIn, numberOf, objectAt, textAt } from '../../call.ts'
import { type DriverPanel, each, type Library, type Platform } from '../../platform-table.ts'
import { inCode, isNotDbi, notDbi } from '../../rules.ts'
import { perRun, type Run } from '../../run.ts'
import { MIPI_CONSTANTS } from '../drm/mipi-constants.ts'
import { KERNEL } from '../kernel/kernel.ts'
import { descriptorFor } from '../kernel/pins.ts'
import { givenNumber, property, propertyNumbers } from '../kernel/properties.ts'
import { connectSpiDevice, deviceSettings, spiDevice } from '../spi/transfers.ts'
import { commandPacket, OWN_PIXELS } from '../spi/words.ts'

const headers = `
struct fbtft_ops { void (*reset)(), (*set_addr_win)(), (*write_register)(), (*update_display)(); int (*write)(), (*init_display)(), (*set_var)(), (*set_gamma)(), (*write_vmem)(); ...; };
struct fbtft_display {
  unsigned width, height, regwidth, buswidth, bpp;
  struct fbtft_ops fbtftops;
  const s16 *init_sequence;
  char *gamma;
  int gamma_num, gamma_len;
  ...;
};
struct fb_info { struct device *device; struct { u32 xres, yres, rotate; ...; } var; ...; };
struct fbtft_platform_data { struct fbtft_display display; unsigned rotate; bool bgr; ...; };
struct fbtft_par {
  struct spi_device *spi;
  struct { struct gpio_desc *reset; ...; } gpio;
  struct fb_info *info;
  struct fbtft_platform_data *pdata;
  struct fbtft_ops fbtftops;
  struct { u32 *curves; int num_values, num_curves; ...; } gamma;
  bool bgr;
  ...;
};
#define FBTFT_REGISTER_DRIVER(name, compatible, display) \\
  const char *fbtft_compatible_ = compatible; struct fbtft_display *fbtft_display_ = display
#define FBTFT_REGISTER_SPI_DRIVER(name, vendor, chip, display) FBTFT_REGISTER_DRIVER(name, vendor "," chip, display)
#define PAGE_SIZE 4096
${['fbtft_par_dbg', 'fbtft_par_dbg_hex', 'fbtft_dev_dbg', 'fbtft_init_dbg'].map((name) => `#define ${name}(...) 0`).join('\n')}
`

const MOST_GAMMA_VALUES = 128
const [COMMAND, WAIT, END] = [-1, -2, -3]

interface Core {
  par?: Reference
  /** While a frame is tried, its commands are kept here and not sent. */
  frame?: number[][]
  sendsUsualPixels?: boolean
  /** The first and last column, and the same for the rows. */
  spans?: number[][]
  busWidth?: number
}

const coreOf = perRun((): Core => ({}))

function writeRegister(run: Run, bytes: number[]): void {
  const { frame } = coreOf(run)
  if (frame) frame.push(bytes)
  else run.board.write(commandPacket(bytes), 'write_reg')
}

/** The pulse is as long as that of the mipi_dbi helpers, and has the other polarity. */
function reset({ board }: Run): Value {
  for (const [at, ms] of [DBI_RESET.pulse, DBI_RESET.afterPulse].entries()) {
    board.setPin('reset', at === 0)
    board.wait(ms * 1000)
  }
  return int(0)
}

function playSequence(run: Run, list: Reference): string | undefined {
  const { machine, board } = run
  let at = 0
  const peek = () => numberOf(machine, list.element(at).load(), 'a value of the init sequence')
  reset(run)
  for (let marker = peek(); marker !== END; marker = peek()) {
    const values: number[] = []
    for (at++; peek() >= 0; at++) values.push(peek())
    machine.meter.spendSteps(30 + values.length)
    const bytes = values.map((value) => value & 0xff)
    if (marker === COMMAND && values.length > 0) writeRegister(run, bytes)
    else if (marker === WAIT && values.length === 1) board.wait((values[0] ?? 0) * 1000)
    else return `the init sequence is malformed before its value ${at + 1}`
  }
  return undefined
}

/** Curves of hex values, as the driver or the property `gamma` gives them. */
function loadGamma(run: Run, display: Reference, gamma: Reference): string | undefined {
  const { machine } = run
  const [count, length] = [numberIn(machine, display, 'gamma_num'), numberIn(machine, display, 'gamma_len')]
  if (count <= 0 || length <= 0) return undefined
  if (count * length > MOST_GAMMA_VALUES) return `the gamma curves have more than ${MOST_GAMMA_VALUES} values`
  const text = property(run, 'gamma') ?? textAt(machine, display.member('gamma').load(), MOST_GAMMA_VALUES * 8)
  const curves = text?.trim().split(/[;\n]/) ?? Array<string>(count).fill('0 '.repeat(length))
  const words = curves.map((curve) => curve.trim().split(/[ ,]+/))
  const isCurve = (curve: string[]) =>
    curve.length === length && curve.every((word) => /^(?:0x)?[\da-f]{1,4}$/i.test(word))
  if (words.length !== count || !words.every(isCurve)) return `gamma must be ${count} curves of ${length} hex values`
  const bytes = words.flat().flatMap((word) => {
    const value = Number.parseInt(word, 16)
    return [value & 0xff, value >> 8, 0, 0]
  })
  gamma.member('curves').store(machine.string(bytes))
  gamma.member('num_curves').store(int(count))
  gamma.member('num_values').store(int(length))
  return undefined
}

const isSet = (object: Reference, name: string) => truthOf(object.member(name).load()) !== false

/** What `fbtftops.write_register` holds, unless a driver replaces it. Its second argument counts the values. */
const standardWriter = perRun((run) =>
  run.machine.functionPointer('write_register', (values) => {
    const call = new Call(run, 'write_register', values)
    writeRegister(
      run,
      Array.from({ length: call.number(1) }, (_, at) => call.byte(at + 2)),
    )
    return int(0)
  }),
)

function writesInOwnWay(run: Run, operations: Reference): boolean {
  const writer = operations.member('write_register').load()
  return writer.kind !== 'pointer' || writer.block !== standardWriter(run).block || isSet(operations, 'write')
}

const OWN_COMMANDS = 'does not send its commands as the bytes of MIPI DBI'
const INIT_PROPERTY =
  "the property init replaces this driver's start-up; give the node or the overlay that has it as SOURCE"

function probe(run: Run, display: Reference): string | undefined {
  const { machine, board } = run
  if (run.properties.has('init')) return INIT_PROPERTY
  const [par, info, data, device] = ['fbtft_par', 'fb_info', 'fbtft_platform_data', 'spi_device'].map((type) =>
    machine.create(machine.type(type), `the ${type}`),
  ) as [Reference, Reference, Reference, Reference]
  const figure = (name: string) => givenNumber(run, name) || numberIn(machine, display, name)
  const rotate = propertyNumbers(run, 'rotate')?.[0] ?? 0
  const [across, down] = rotate === 90 || rotate === 270 ? ['height', 'width'] : ['width', 'height']
  for (const [name, value] of Object.entries({ xres: figure(across), yres: figure(down), rotate }))
    info.member('var').member(name).store(int(value))
  const busWidth = figure('buswidth') || undefined
  Object.assign(coreOf(run), { par, busWidth })
  connectSpiDevice(run, device.address)
  par.member('spi').store(device.address)
  par.member('gpio').member('reset').store(descriptorFor(run, 'reset'))
  info.member('device').store(device.member('dev').address)
  data.member('rotate').store(int(rotate))
  data
    .member('display')
    .member('buswidth')
    .store(int(busWidth ?? 8))
  par.member('info').store(info.address)
  par.member('pdata').store(data.address)
  for (const object of [par, data]) object.member('bgr').store(int(property(run, 'bgr') !== undefined))
  const operations = par.member('fbtftops')
  operations.store(display.member('fbtftops').load())
  if (!isSet(operations, 'reset')) operations.member('reset').store(machine.functionPointer('reset', () => reset(run)))
  if (!isSet(operations, 'write_register')) operations.member('write_register').store(standardWriter(run))
  const isOwn = writesInOwnWay(run, operations) || givenNumber(run, 'startbyte')
  if (isOwn || figure('regwidth') !== 8 || ![8, 9].includes(busWidth ?? 8)) run.findings.push(notDbi(OWN_COMMANDS, {}))
  board.setPin('reset', 0)
  return loadGamma(run, display, par.member('gamma'))
}

/** Learns the window from the commands of a whole frame, and whether its pixels are the core's RGB565. */
function tryFrame(run: Run, par: Reference, display: Reference): void {
  const { machine } = run
  const [core, operations, frame] = [coreOf(run), par.member('fbtftops'), [] as number[][]]
  const info = objectAt(machine, par.member('info').load()) as Reference
  const [right = 0, bottom = 0] = ['var.xres', 'var.yres'].map((path) => numberIn(machine, info, path) - 1)
  core.frame = frame
  const isOwnWindow = callMember(machine, operations, 'set_addr_win', par.address, ...[0, 0, right, bottom].map(int))
  const { set_column_address: columns, set_page_address: rows, write_memory_start: start } = DCS_WRITES
  const isDbi =
    frame.map((bytes) => `${bytes[0]}:${bytes.length}`).join() === `${columns[0]}:5,${rows[0]}:5,${start[0]}:1`
  const wordAt = (bytes: number[], at: number) => (bytes[at] ?? 0) * 256 + (bytes[at + 1] ?? 0)
  if (!isOwnWindow) core.spans = [right, bottom].map((last) => [0, last])
  else if (isDbi) core.spans = frame.slice(0, 2).map((bytes) => [wordAt(bytes, 1), wordAt(bytes, 3)])
  const isOwnPixels = core.spans && callMember(machine, operations, 'write_vmem', par.address, int(0), int(0))
  core.frame = undefined
  const isOwnFrame = isSet(operations, 'update_display') || (isOwnPixels && !core.sendsUsualPixels)
  if (!core.spans || isOwnFrame || ![0, 16].includes(numberIn(machine, display, 'bpp')))
    run.findings.push(notDbi(OWN_PIXELS, inCode(machine.meter.place)))
}

function start(run: Run, display: Reference): Value | string | undefined {
  const { machine } = run
  const { par } = coreOf(run)
  if (!par || run.findings.some(isNotDbi)) return undefined
  const perform = (name: string, ...values: Value[]) =>
    callMember(machine, par.member('fbtftops'), name, par.address, ...values)
  const sequence = objectAt(machine, display.member('init_sequence').load())
  const result = sequence ? playSequence(run, sequence) : perform('init_display')
  if (typeof result === 'string' || hasFailed(result)) return result
  // A driver may put its own writer in place as it starts.
  if (writesInOwnWay(run, par.member('fbtftops'))) return void run.findings.push(notDbi(OWN_COMMANDS, {}))
  const turned = perform('set_var')
  if (hasFailed(turned)) return turned
  tryFrame(run, par, display)
  const curves = par.member('gamma').member('curves')
  return isSet(par.member('gamma'), 'curves') ? perform('set_gamma', curves.load()) : undefined
}

function chipFacts(run: Run): Panel {
  const { spans, busWidth } = coreOf(run)
  const [[xOffset = 0, right = 0] = [], [yOffset = 0, bottom = 0] = []] = spans ?? []
  const window = { width: right - xOffset + 1, height: bottom - yOffset + 1, xOffset, yOffset }
  const bus = busWidth === 8 ? '4-wire' : busWidth === 9 ? '3-wire' : undefined
  // fbtft never reads the panel.
  const spi: Spi = present({ bus, ...deviceSettings(run), writeOnly: true })
  return present({ connector: 'spi', modes: spans && [modeFromWindow(window)], spi })
}

function panels(run: Run): DriverPanel[] {
  const { machine } = run
  const registered = (name: string) => machine.global(name)?.load() ?? NULL
  const display = objectAt(machine, registered('fbtft_display_'), 'fbtft_display')
  if (!display) return []
  const steps = { probe: () => probe(run, display), prepare: () => start(run, display) }
  return [
    { compatible: textAt(machine, registered('fbtft_compatible_')), names: [], steps, describe: () => chipFacts(run) },
  ]
}

const core: Library = {
  headers,
  constants: MIPI_CONSTANTS,
  functions: {
    write_reg: (call) => writeRegister(call.run, [call.byte(1), ...call.restAsBytes(2)]),
    ...each('fbtft_write_vmem16_bus8 fbtft_write_vmem16_bus9', ({ run }) => {
      coreOf(run).sendsUsualPixels = true
    }),
    // A chip driver asks for a pin such as TE only to pace its frames.
    gpiod_get_optional: () => NULL,
  },
}

export const fbtft: Platform = {
  name: 'fbtft',
  libraries: [...KERNEL, spiDevice, core],
  ownHeaders: /(?:^|\/)fbtft\.h$/,
  panels,
}
