// The DBI panel that shows what an fbtft display shows. A node and the lines of config.txt both lead here.
import { DCS_WRITES } from '../../panel/dsi/commands.ts'
import { DsiDecoder } from '../../panel/dsi/decoder.ts'
import { MISSING_COMMANDS } from '../../panel/dsi/missing-commands.ts'
import { writeStep } from '../../panel/dsi/write-step.ts'
import { PanelkitError, setFlags } from '../../panel/errors.ts'
import type { Finding } from '../../panel/finding.ts'
import type { HarmlessKeys } from '../../panel/keys.ts'
import type { Panel, Reading } from '../../panel/panel.ts'
import type { Collector, Place } from '../../panel/rules.ts'
import { U16_MAX } from '../../panel/schema/bounds.ts'
import type { Spi, SpiStep, SpiWiring } from '../../panel/spi/spi.ts'
import { type DbiWindow, modeFromWindow } from '../../panel/spi/window.ts'
import { present } from '../../support/present.ts'
import { dbiResetSteps } from '../dbi-firmware/kernel-driver.ts'
import { chipNameOf, type FbtftChip, ROTATIONS } from './chips.ts'
import { FBTFT_RULES } from './rules.ts'

/** The properties that hold one number. As in fbtft, 0 stands for the chip driver's own. */
export const FBTFT_FIGURES = ['width', 'height', 'rotate', 'buswidth', 'regwidth', 'startbyte'] as const
export const FBTFT_TUNING: HarmlessKeys = {
  reason: "They tune fbtft's own work. It reads `bpp`, and never uses it.",
  keys: ['fps', 'txbuflen', 'debug', 'bpp'],
}

export interface FbtftDisplay extends Partial<Record<(typeof FBTFT_FIGURES)[number], number>> {
  chip: FbtftChip
  bgr: boolean
  gamma?: string
  init?: SpiStep[]
  spi: Pick<Spi, 'mode' | 'maxFrequency'>
  hasReset: boolean
  wiring: SpiWiring
  /** Where the display is, for findings. */
  place: Place
}

type Warn = Collector<typeof FBTFT_RULES>

const driverOf = ({ compatible }: FbtftChip) => `fbtft's ${chipNameOf(compatible)} driver`
const refusal = ({ place }: FbtftDisplay, message: string) =>
  new PanelkitError('invalid-input', `${place.prefix ? `${place.prefix}: ` : ''}${message}`)

export const notDbiMessage = (chip: string): string =>
  `the ${chip} does not take its pixels by MIPI DBI commands, so panel-mipi-dbi cannot replace fbtft for it`

/** As Adafruit's own build of the driver has them, without which such a glass shows no whole picture. */
function centredOffsets(spareColumns: number, spareRows: number, rotate: number, warn: Warn) {
  const [column, row] = [(rotate < 180 ? Math.floor : Math.ceil)(spareColumns / 2), Math.ceil(spareRows / 2)]
  const [xOffset, yOffset] = rotate % 180 ? [row, column] : [column, row]
  const message = `the glass is narrower than the chip's memory, and is taken to lie in its middle, at the offset ${xOffset}, ${yOffset}, as in Adafruit's driver; the driver in Raspberry Pi's kernel draws from a corner`
  warn('fbtft-key', message, { path: 'modes' })
  return { xOffset, yOffset }
}

function windowOf(display: FbtftDisplay, warn: Warn): DbiWindow {
  const { chip, rotate = 0 } = display
  const [columns, rows] = chip.size
  const [width, height] = [display.width || columns, display.height || rows]
  const window = rotate % 180 ? { width: height, height: width } : { width, height }
  if (Math.max(width, height) > U16_MAX) throw refusal(display, `width and height can be at most ${U16_MAX}`)
  if (chip.followsMirroring) {
    const [spareColumns, spareRows] = [columns - width, rows - height]
    if (Math.min(spareColumns, spareRows) < 0) throw refusal(display, `the chip has only ${columns}x${rows} pixels`)
    if (spareColumns > 0) return { ...window, ...centredOffsets(spareColumns, spareRows, rotate, warn) }
    if (rotate === 90) return { ...window, xOffset: spareRows, yOffset: spareColumns }
    return rotate === 180 ? { ...window, xOffset: spareColumns, yOffset: spareRows } : window
  }
  if (width < columns || height < rows) {
    const setting = `'modes=[{"width":PIXELS,"height":PIXELS,"xOffset":PIXELS,"yOffset":PIXELS}]'`
    const message = `fbtft draws ${window.width}x${window.height} pixels from the corner of the chip's memory, because it has no offsets; if the size was made larger to reach the glass, give the true one and its offset with ${setFlags(setting)}`
    warn('fbtft-loss', message, { path: 'modes' })
  }
  return window
}

function gammaCommands(display: FbtftDisplay, warn: Warn): number[][] {
  const { chip, gamma } = display
  if (!chip.gamma && gamma !== undefined) warn('fbtft-key', `${driverOf(chip)} sends no curves, so gamma has no effect`)
  // Without init, the curves come with the code that the user is asked for.
  if (!chip.gamma || (gamma === undefined && !display.init)) return []
  if (chip.gamma === 'packed' || gamma === undefined) {
    const remedy = chip.gamma === 'packed' ? '' : ', or give the curves as gamma'
    const message = `${driverOf(chip)} sends gamma curves after the init code, and they are not carried over; if the shades look wrong, add the maker's to the init code${remedy}`
    warn('fbtft-loss', message)
    return []
  }
  const curves = gamma
    .trim()
    .split(/[;\n]/)
    .map((curve) => curve.trim().split(/[ ,]+/))
  const fits = (masks: readonly number[], at: number) =>
    curves[at]?.length === masks.length && curves[at].every((word) => /^(?:0x)?[\da-f]{1,8}$/i.test(word))
  if (curves.length !== chip.gamma.length || !chip.gamma.every(fits))
    throw refusal(
      display,
      `gamma must be ${chip.gamma.length} × ${chip.gamma[0]?.length} hex values for ${driverOf(chip)}, with ; or a new line between the curves`,
    )
  return chip.gamma.map((masks, at) => [
    0xe0 + at,
    ...masks.map((mask, index) => Number.parseInt(curves[at]?.[index] ?? '', 16) & mask),
  ])
}

/** What the chip driver sends after any init code. Its address mode replaces the one in that code. */
function closingSteps(display: FbtftDisplay, warn: Warn): SpiStep[] {
  const { chip, rotate = 0, bgr } = display
  const turn = ROTATIONS.indexOf(rotate)
  const addressMode = chip.addressModes[turn]
  if (addressMode === undefined) throw refusal(display, `rotate is ${rotate}, and must be 0, 90, 180 or 270`)
  const commands = [
    ...(chip.before ? [chip.before[turn] ?? []] : []),
    [DCS_WRITES.set_address_mode[0], addressMode ^ (bgr ? (chip.bgrBit ?? 0x08) : 0)],
    ...gammaCommands(display, warn),
  ]
  const decoder = new DsiDecoder()
  return commands.map((bytes) => writeStep(decoder, 'dcs', bytes))
}

/** What the bus has that panel-mipi-dbi lacks, each with the way on. */
function* busFaults({ chip, buswidth = 8, regwidth, startbyte }: FbtftDisplay): Generator<[string, string]> {
  const ownDriver = `; the kernel's DRM driver ili9486 does, with the compatible "waveshare,rpi-lcd-35"`
  if (regwidth && regwidth !== 8)
    yield [`commands of ${regwidth} bits (regwidth)`, chip.compatible === 'ilitek,ili9486' ? ownDriver : '; keep fbtft']
  if (buswidth !== 8 && buswidth !== 9) yield [`words of ${buswidth} bits (buswidth)`, '; keep fbtft']
  if (startbyte) yield ['a start byte before each transfer (startbyte)', '; keep fbtft']
}

/** `findings` are those that the display's reader has made. */
export function fbtftReading(display: FbtftDisplay, findings: Finding[]): Reading {
  const { chip, init, buswidth = 8, wiring } = display
  const warn = FBTFT_RULES.collector(findings, () => display.place)
  const afterInitCode = closingSteps(display, warn)
  const faults = [...busFaults(display)]
  for (const [what, remedy] of faults)
    warn('fbtft-unsupported', `the board takes ${what}, which panel-mipi-dbi cannot send${remedy}`, {
      path: 'spi.unsupported',
    })
  if (!init) {
    const message = `there is no init, so ${driverOf(chip)} sends commands of its own, which panelkit does not have; pass that driver's C file or the maker's init code with --commands FILE, and the address mode for rotate and bgr is added after it`
    warn('fbtft-no-init', message, { path: 'spi.on' })
  }
  const unsupported = [
    ...(init ? [] : [`${MISSING_COMMANDS} ${driverOf(chip)} (give init code with --commands FILE)`]),
    ...faults.map(([what]) => what),
  ]
  const panel: Panel = {
    connector: 'spi',
    modes: [modeFromWindow(windowOf(display, warn))],
    spi: present<Spi>({
      bus: ({ 8: '4-wire', 9: '3-wire' } as const)[buswidth],
      ...display.spi,
      writeOnly: true,
      reset: display.hasReset ? dbiResetSteps() : undefined,
      on: [...(init ?? []), ...afterInitCode],
      unsupported: unsupported.length > 0 ? unsupported : undefined,
    }),
    inferred: { 'spi.writeOnly': 'fbtft never reads the panel, so its data output may not be wired' },
  }
  const unsaved = init ? undefined : ['that the address mode must follow the init code (pass --commands now)']
  return present({ panel, findings, afterInitCode, wiring: present(wiring), unsaved })
}
