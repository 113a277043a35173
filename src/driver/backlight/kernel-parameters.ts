// The kernel parameters worth trying on a laptop whose backlight is missing or does nothing.
import type { Sysfs } from '../../backend/backend.ts'
import { type DrmConnector, gpuOf } from '../connectors.ts'
import type { BacklightInfo } from './choose.ts'

/** What to try when a built-in panel has no backlight device that is likely to work. */
export interface BacklightAdvice {
  problem: string
  /** The panel's graphics driver, such as `i915`. */
  driver: string
  /** For the kernel's command line, to be tried one at a time and in this order. */
  parameters: { parameter: string; effect: string }[]
}

/** From `acpi_video_parse_cmdline` in drivers/acpi/video_detect.c. */
export const ACPI_CHOICES = {
  native: "uses the graphics driver's own backlight",
  video: "uses the firmware's ACPI methods",
  vendor: "uses the laptop maker's platform driver",
  nvidia_wmi_ec: "uses the embedded controller of a laptop with NVIDIA's display switch (Linux 6.1 or later)",
}
type AcpiChoice = keyof typeof ACPI_CHOICES

/** From intel_display_params.c, which i915 and xe share. */
const intelParameters = (driver: string) => ({
  [`${driver}.enable_dpcd_backlight=1`]: "dims over the panel's AUX channel, as most OLED panels need",
  [`${driver}.enable_dpcd_backlight=0`]: 'dims with the PWM pin',
  [`${driver}.enable_dpcd_backlight=2`]: "dims over AUX with VESA's registers",
  [`${driver}.enable_dpcd_backlight=3`]: "dims over AUX with Intel's registers",
})

/** The graphics drivers of laptops with ACPI, and their own parameters. NVIDIA's source is not the kernel's. */
export const DRIVER_PARAMETERS: Record<string, Record<string, string>> = {
  i915: intelParameters('i915'),
  xe: intelParameters('xe'),
  amdgpu: { 'amdgpu.backlight=0': 'dims with the PWM pin', 'amdgpu.backlight=1': "dims over the panel's AUX channel" },
  radeon: { 'radeon.backlight=1': 'makes a backlight device even where the driver would not' },
  nouveau: {},
  nvidia: {},
}

/** Devices that firmware may offer although they are not wired to the panel, with the choice that makes each. */
const DECOYS: [RegExp, AcpiChoice][] = [
  [/^acpi_video\d+$/, 'video'],
  [/^nvidia_wmi_ec_backlight$/, 'nvidia_wmi_ec'],
  [/^(?:ideapad|dell_backlight|acer-wmi|samsung|sony|toshiba)$/, 'vendor'],
]

const driverOf = (sysfs: Sysfs, connector: DrmConnector) =>
  sysfs
    .resolve(`${gpuOf(connector)}/driver`)
    ?.split('/')
    .at(-1)

export function adviseOnBacklight(
  sysfs: Sysfs,
  connectors: readonly DrmConnector[],
  backlights: readonly BacklightInfo[],
): BacklightAdvice | undefined {
  const panel = connectors.find(({ internal, status }) => internal && status === 'connected')
  const driver = panel && driverOf(sysfs, panel)
  if (!driver || !Object.hasOwn(DRIVER_PARAMETERS, driver)) return undefined
  const isMonitors = ({ connector, card }: BacklightInfo) =>
    connectors.some((other) => other.name === connector && other.card === card && !other.internal)
  const usable = backlights.filter((info) => info.max !== undefined && !isMonitors(info))
  const choiceOf = ({ device }: BacklightInfo) => DECOYS.find(([name]) => name.test(device))?.[1]
  // On a laptop with two GPUs, NVIDIA's driver makes a device even while the other GPU drives the panel.
  const isOtherGpus = ({ device }: BacklightInfo) => /^nvidia_\d+$/.test(device) && driver !== 'nvidia'
  if (!usable.every((info) => choiceOf(info) || isOtherGpus(info))) return undefined

  const hasNvidia =
    driver === 'nvidia' || sysfs.list('/sys/bus/pci/drivers').some((name) => /^(?:nvidia|nouveau)$/.test(name))
  const acpi = Object.entries(ACPI_CHOICES)
    .filter(
      ([choice]) => !usable.some((info) => choiceOf(info) === choice) && (choice !== 'nvidia_wmi_ec' || hasNvidia),
    )
    .map(([choice, effect]) => ({ parameter: `acpi_backlight=${choice}`, effect }))
  // The driver's own parameters matter only once it makes the device.
  const own = Object.entries(DRIVER_PARAMETERS[driver] ?? {}).map(([parameter, effect]) => ({
    parameter: `acpi_backlight=native ${parameter}`,
    effect,
  }))
  const names = usable.map(({ device }) => device).join(' and ')
  const problem = names
    ? `${panel.name} has only ${names}, which on some laptops changes nothing`
    : `${panel.name} has no backlight device`
  return { problem, driver, parameters: [...acpi.slice(0, 1), ...own, ...acpi.slice(1)] }
}
