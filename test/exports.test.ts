import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { publicSurface } from '../scripts/declarations.js'
import { ROOT } from './support/needs.ts'

const evaluate = (code: string) =>
  JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', code], { cwd: ROOT, encoding: 'utf8' }))
const namesIn = (entry: string) => evaluate(`console.log(JSON.stringify(Object.keys(await import('${entry}'))))`)

// Released names stay for good: add to these lists, never take from them.
test('the public names', () => {
  const names = `
    DeviceError DsiMonitor PanelkitError VirtualPanel checkPanel controlBacklight createLinuxBackend
    createPanelDriver decodeEdid definePanel detectPanels diffPanels explainFit explainRule findInKernel fitPanel getPanel judgeCapture linkFaults
    linuxTarget listBacklights listPanels listRules modesOf openBacklight openDcsBacklight previewFrame probeDriver readDatasheet
    readDbiFirmware readDescriptor readDeviceTree readDriver readDrmLog readEdid readFbVideomodes readFbset readInitCode readKernelSource readKernelTarget readKmsprint
    readModelines readModetest readPng readRpiConfig readSource readUBootLcdMode refreshRate simulate simulateDriver toDbiFirmware toDescriptorFile toDeviceTree
    toEdid toFaultSheet toKernelEntry toModelines toPanelDriver toPatchSeries toPatchSeriesInto toPng toRpiConfig toTestPattern toVcd
    toWaveformSvg toWaveformText withInitCode withSettings`
  expect(namesIn('panelkit')).toEqual(names.trim().split(/\s+/))
  expect(namesIn('panelkit/mock')).toEqual(['createMockBackend'])
})

test('the public types', () => {
  const typesIn = (entry: string) =>
    publicSurface(ROOT)
      [entry].flatMap(({ name, isValue }: any) => (isValue ? [] : name))
      .sort()
  const types = `
    Attribute Backend Backlight BacklightAdvice BacklightChanges BacklightChoice BacklightDevice BacklightFault BacklightInfo
    BacklightOptions BacklightRatings BacklightState BoardClock BoardClocks Bounds BusFlag BusFormat CaptureOptions
    CheckOptions Clock Connector DbiFormat DbiGlass DbiWindow DcsName Delay DelayName DetectedConnector DetectedPanel Detection DeviceTreeNode
    DeviceTreeOptions DeviceTreeReadOptions DiffRow DiffValue DiffVerdict DrawableReport DriverOptions DrmConnector Dsc Dsi DsiCommand DsiFlag DsiFormat DsiInput
    DsiLink DsiLinkMode DsiMeaning DsiModeCommands DsiPacket DsiPayload DsiPin DsiReport DsiSequenceName DsiStep
    DsiSupply Edge Edid EdidIdentity ErrnoName ErrorCode Evidence Explanation FadeOptions FindDriverLimit FindOptions Finding Fit FitOptions
    Fix Frame GpioLine HardwareOptions HpdWiring I2cBus I2cBusInfo I2cFunctions I2cMessage InitCode InitCodeOptions Interval
    IntervalName IntervalResult IntervalStatus KernelEntryOptions KernelFeature KernelMatch KernelMatchKind KernelOrigin KernelReading
    KernelSource KernelTarget KnownDriverLimit LevelOptions LightClass Limits LineLevel LinkFault LinkOptions LocateCode Lockable
    MacroOptions MailOptions Mark Mode ModeFlag ModeType ObservedViolation OcrOptions OcrProgress OpenInclude PageRegion Panel
    PanelBoard PanelDiff PanelDriver PanelDriverOptions PanelDriverSourceOptions PanelInput PanelLines PanelReport PatchIntoOptions PatchOptions
    PorchMode Porches PowerSequence Preview ProbeDriverOptions Pwm Question QuestionField Ramps Range RangeLimits ReadDatasheetOptions
    Reading ReportOptions ResetStep RpiConfigOptions RpiExtras ScenarioName Severity Signal SignalMap SimulateDriverOptions SimulateOptions Simulation
    SmbusTarget Source SourceOptions Span Spi SpiBus SpiInput SpiPort SpiStep SpiWiring Spwg Store SupplyRatings Sysfs TargetOptions Timing TimingEntry TimingFlag
    TimingInput Topic ViaOptions Violation VirtualPanelOptions Waveform WaveformTextOptions`
  const mockTypes = `
    DsiEvent DsiPanelState Fault I2cChip LineEvent MockAdapter MockBackend MockBacklight MockBacklightOptions
    MockDsiHost MockFile MockOptions MockPanelLines MockScreen MockSmbusController MockSpiHost SpiWord Transaction VirtualDsiPanel`
  expect(typesIn('panelkit')).toEqual(types.trim().split(/\s+/))
  expect(typesIn('panelkit/mock')).toEqual(mockTypes.trim().split(/\s+/))
})

const hiddenIn = (root: string) =>
  Object.values<any>(publicSurface(root))
    .flat()
    .flatMap(({ name, hidden }) => hidden.map((other: string) => `${name} mentions ${other}`))

test('users can import every type that they meet; export it, or keep it out of the signature', () => {
  expect(hiddenIn(ROOT)).toEqual([])
})

test('a type that users cannot import is found wherever a signature mentions it', () => {
  const root = mkdtempSync(join(tmpdir(), 'panelkit-'))
  onTestFinished(() => rmSync(root, { recursive: true }))
  const files = {
    'package.json': JSON.stringify({ name: 'p', exports: { '.': { types: './index.d.ts' } } }),
    'index.d.ts': `export { type Name, type Options, type Part, read, Thing } from './own.js'`,
    'other.d.ts': 'export interface Result {}',
    'own.d.ts': `
      interface Base {}
      declare class Parent {}
      declare const TABLE: { a: Base }
      export type Name = keyof typeof TABLE
      export interface Options extends Base { table: typeof TABLE }
      export declare class Part { constructor(base: Base) }
      export declare function read(options: Options): Promise<import('./other.js').Result>
      export declare class Thing extends Parent { constructor(base: Base) }`,
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text)
  expect(hiddenIn(root).sort()).toEqual([
    'Options mentions Base',
    'Options mentions TABLE',
    'Thing mentions Base',
    'Thing mentions Parent',
    'read mentions Result',
  ])
})

test('importing the library loads no native code', () => {
  const loaded = evaluate(`
    const files = []
    process.dlopen = (_, file) => files.push(file)
    await Promise.all([import('panelkit'), import('panelkit/mock')])
    console.log(JSON.stringify(files))`)
  expect(loaded).toEqual([])
})
