// The public library. Every name here is a promise to users; test/exports.test.ts pins them.

export type {
  Attribute,
  Backend,
  I2cBus,
  I2cFunctions,
  I2cMessage,
  LightClass,
  Lockable,
  Store,
  Sysfs,
} from './backend/backend.ts'
export type { Clock } from './backend/clock.ts'
export type { ErrnoName } from './backend/device-error.ts'
export { DeviceError } from './backend/device-error.ts'
export type { DsiLink } from './backend/dsi-link.ts'
export type { HardwareOptions } from './backend/linux/backend.ts'
export { createLinuxBackend } from './backend/linux/backend.ts'
export type { LineLevel, Pwm, Signal } from './backend/mock/panel-lines.ts'
export type { PanelLines } from './backend/panel-lines.ts'
export type { BacklightFault } from './backend/smbus-registers.ts'
export type { SpiPort } from './backend/spi-port.ts'
export type { OpenInclude } from './c/preprocess/includes.ts'
export type { MacroOptions } from './c/preprocess/user-macros.ts'
export { getPanel, listPanels } from './catalog/index.ts'
export type { CheckOptions } from './check/check-panel.ts'
export { checkPanel } from './check/check-panel.ts'
export type { Topic } from './check/rule.ts'
export { type DiffRow, diffPanels, type PanelDiff } from './compare/diff.ts'
export type { DiffValue } from './compare/rows.ts'
export type { DiffVerdict } from './compare/verdict.ts'
export type {
  Backlight,
  BacklightChanges,
  BacklightDevice,
  BacklightState,
  FadeOptions,
} from './driver/backlight/backlight.ts'
export type { BacklightInfo } from './driver/backlight/choose.ts'
export { controlBacklight } from './driver/backlight/control.ts'
export type { BacklightAdvice } from './driver/backlight/kernel-parameters.ts'
export type { LevelOptions } from './driver/backlight/levels.ts'
export type { BacklightChoice } from './driver/backlight/open.ts'
export type { SmbusTarget } from './driver/backlight/smbus-device.ts'
export type { DrmConnector } from './driver/connectors.ts'
export { openDcsBacklight } from './driver/dsi-backlight.ts'
export type { I2cBusInfo } from './driver/i2c-buses.ts'
export { createPanelDriver, type PanelDriver, type PanelDriverOptions } from './driver/panel-driver.ts'
export type { HpdWiring } from './driver/panel-edp.ts'
export type { PanelBoard } from './driver/panel-funcs.ts'
export type { DriverOptions } from './driver-code/options.ts'
export { readDriver } from './driver-code/read.ts'
export { type Explanation, explainRule, listRules } from './explain/explain.ts'
export { type FindOptions, findInKernel } from './find/find.node.ts'
export type { KernelMatch, KernelMatchKind } from './find/match.ts'
export type { BoardClock, BoardClocks } from './fit/clocks.ts'
export { explainFit } from './fit/explain.ts'
export type { Fit, FitOptions } from './fit/fit.ts'
export { fitPanel } from './fit/fit.ts'
export { readDbiFirmware } from './formats/dbi-firmware/read.ts'
export { toDbiFirmware } from './formats/dbi-firmware/write.ts'
export { readDescriptor } from './formats/descriptor/read.ts'
export { toDescriptorFile } from './formats/descriptor/write.ts'
export type { DeviceTreeReadOptions } from './formats/devicetree/read.ts'
export { readDeviceTree } from './formats/devicetree/read.ts'
export { type DeviceTreeOptions, toDeviceTree } from './formats/devicetree/write.ts'
export { readKmsprint } from './formats/drm/read-kmsprint.ts'
export { readDrmLog } from './formats/drm/read-log.ts'
export { readModetest } from './formats/drm/read-modetest.ts'
export { decodeEdid, type Edid } from './formats/edid/decode.ts'
export type { RangeLimits, Spwg } from './formats/edid/descriptors.ts'
export { readEdid } from './formats/edid/read.ts'
export { toEdid } from './formats/edid/write.node.ts'
export { readFbset } from './formats/fbset/read.ts'
export { readFbVideomodes } from './formats/fbset/read-videomode.ts'
export { withInitCode } from './formats/init-code/apply.ts'
export type { InitCode, InitCodeOptions } from './formats/init-code/read.ts'
export { readInitCode } from './formats/init-code/read.ts'
export type { KernelOrigin, KernelReading } from './formats/kernel/entry.ts'
export type { KernelSource } from './formats/kernel/read.ts'
export { readKernelSource } from './formats/kernel/read.ts'
export type { KernelFeature } from './formats/kernel/target/features.ts'
export { readKernelTarget } from './formats/kernel/target/read-target.ts'
export type { KernelTarget, TargetOptions } from './formats/kernel/target/target.ts'
export { linuxTarget } from './formats/kernel/target/target.ts'
export { type KernelEntryOptions, toKernelEntry } from './formats/kernel/write.ts'
export { readModelines } from './formats/modeline/read.ts'
export { toModelines } from './formats/modeline/write.ts'
export type { PanelDriverSourceOptions } from './formats/panel-driver/write.ts'
export { toPanelDriver } from './formats/panel-driver/write.ts'
export type { MailOptions } from './formats/patch/mailbox.ts'
export { type PatchOptions, toPatchSeries } from './formats/patch/write.ts'
export { readPng, toPng } from './formats/png/png.node.ts'
export { readRpiConfig } from './formats/rpi/read.ts'
export type { RpiConfigOptions } from './formats/rpi/write.ts'
export { toRpiConfig } from './formats/rpi/write.ts'
export { readUBootLcdMode } from './formats/u-boot/read.ts'
export type { Waveform } from './formats/vcd/write.ts'
export { toVcd } from './formats/vcd/write.ts'
export { type PatchIntoOptions, toPatchSeriesInto } from './into/write.ts'
export type { OcrOptions, OcrProgress } from './ocr/ocr.ts'
export { type ReadDatasheetOptions, readDatasheet } from './ocr/read-datasheet.ts'
export { type BacklightOptions, listBacklights, openBacklight } from './open-backlight.ts'
export type { BusFlag, BusFormat, Connector, ModeFlag, ModeType, TimingFlag } from './panel/constants.ts'
export type { TimingInput } from './panel/define.ts'
export { definePanel, type PanelInput } from './panel/define.ts'
export type { DelayName } from './panel/delays.ts'
export type { DeviceTreeNode } from './panel/device-tree-node.ts'
export type { DcsName } from './panel/dsi/commands.ts'
export type { DsiMeaning } from './panel/dsi/decoder.ts'
export type { Dsc } from './panel/dsi/dsc.ts'
export type {
  Dsi,
  DsiFlag,
  DsiFormat,
  DsiInput,
  DsiLinkMode,
  DsiModeCommands,
  DsiPin,
  DsiSequenceName,
  DsiStep,
  DsiSupply,
  ResetStep,
} from './panel/dsi/dsi.ts'
export type { DsiPacket, DsiPayload } from './panel/dsi/packets.ts'
export { type ErrorCode, PanelkitError } from './panel/errors.ts'
export type { Evidence, PageRegion, Question, QuestionField } from './panel/evidence.ts'
export type { Finding, ReportOptions, Severity } from './panel/finding.ts'
export type { Porches, PorchMode } from './panel/mode.ts'
export { modesOf, refreshRate } from './panel/mode.ts'
export type {
  BacklightRatings,
  Delay,
  EdidIdentity,
  Interval,
  IntervalName,
  Limits,
  Mode,
  Panel,
  PowerSequence,
  Range,
  Reading,
  RpiExtras,
  Source,
  SupplyRatings,
  Timing,
  TimingEntry,
} from './panel/panel.ts'
export { withSettings } from './panel/settings.ts'
export type { DbiFormat, GpioLine, Spi, SpiBus, SpiInput, SpiStep, SpiWiring } from './panel/spi/spi.ts'
export type { DbiWindow } from './panel/spi/window.ts'
export type { DbiGlass } from './picture/dbi/glass.ts'
export { toFaultSheet } from './picture/fault-sheet.ts'
export { type LinkFault, linkFaults } from './picture/faults.ts'
export type { Frame } from './picture/frame.ts'
export { type Preview, previewFrame } from './picture/link/link.ts'
export type { LinkOptions } from './picture/link/options.ts'
export { toTestPattern } from './picture/pattern/pattern.ts'
export type { SignalMap } from './simulate/capture/channels.ts'
export { type CaptureOptions, judgeCapture } from './simulate/capture/judge.ts'
export { type ProbeDriverOptions, probeDriver } from './simulate/code/probe-driver.ts'
export { type SimulateDriverOptions, simulateDriver } from './simulate/code/simulate-driver.ts'
export { toWaveformSvg } from './simulate/drawing/svg.ts'
export type { WaveformTextOptions } from './simulate/drawing/text.ts'
export { toWaveformText } from './simulate/drawing/text.ts'
export type { DrawableReport } from './simulate/drawing/timeline.ts'
export type { DsiReport } from './simulate/dsi/monitor.ts'
export { DsiMonitor } from './simulate/dsi/monitor.ts'
export type { Ramps } from './simulate/power/ramps.ts'
export type { FindDriverLimit, KnownDriverLimit } from './simulate/power/verdicts.ts'
export type {
  Bounds,
  DsiCommand,
  Edge,
  Fix,
  IntervalResult,
  IntervalStatus,
  LocateCode,
  Mark,
  ObservedViolation,
  PanelReport,
  Simulation,
  Span,
  Violation,
} from './simulate/report.ts'
export type { ScenarioName } from './simulate/scenarios.ts'
export { type SimulateOptions, simulate } from './simulate/simulate.ts'
export { VirtualPanel, type VirtualPanelOptions } from './simulate/virtual-panel.ts'
export type { DetectedConnector, DetectedPanel } from './source/detect.ts'
export { type Detection, detectPanels } from './source/detect.ts'
export { readSource, type SourceOptions } from './source/read-source.ts'
export type { ViaOptions } from './via/chain.ts'
