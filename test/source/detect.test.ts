// Machines laid out as Linux 6.12's graphics drivers lay them out in sysfs.
import { describe, expect, test } from 'vitest'
import { detectPanels } from '../../src/source/detect.ts'
import { readHardware } from '../../src/source/read-hardware.ts'
import { INTEL, NVIDIA, Tree } from '../backend/tree.ts'
import { runCli } from '../support/cli.ts'

const detect = ({ root }: Tree) => detectPanels({ sysroot: root })
const under = (connector: string, name: string, gpu = INTEL) => `${gpu}/drm/card0/card0-${connector}/${name}`
const MANY = { max_brightness: 96000 }

describe('the default backlight', () => {
  test.each([
    ['eDP-1', 'eDP-2'],
    ['eDP-2', 'eDP-10'],
    ['eDP-1', 'DSI-1'],
    ['DSI-1', 'DSI-2'],
  ])('is the one under %s, not under %s', async (first, second) => {
    const tree = new Tree()
      .connector(first)
      .connector(second)
      .backlight(under(first, 'intel_backlight'))
      .backlight(under(second, `card0-${second}-backlight`), MANY)
    expect((await detect(tree)).backlights[0]).toMatchObject({
      device: 'intel_backlight',
      reason: `${first} comes before ${second}`,
    })
  })

  test.each(['eDP-1', 'LVDS-1', 'DSI-1', 'DPI-1'])('is the one under the internal connector %s', async (name) => {
    const tree = new Tree().connector('DP-1').connector(name).backlight(under(name, 'z')).backlight('a', MANY)
    const { connectors, backlights } = await detect(tree)
    expect(connectors[0]).toMatchObject({ name, internal: true, backlights: ['z'] })
    expect(backlights[0]?.device).toBe('z')
  })

  test.each([
    ['DDC/CI on the same GPU', `${NVIDIA}/i2c-5/5-0037/ddcci5/backlight/ddcci5`, []],
    ['DDC/CI on a linked bus', `${NVIDIA}/i2c-6/6-0037/ddcci6/backlight/ddcci6`, ['HDMI-A-1']],
    ['DDC/CI on an AUX channel', under('HDMI-A-1', 'i2c-7/7-0037/ddcci7/backlight/ddcci7', NVIDIA), ['HDMI-A-1']],
    ['USB', 'pci0000:00/0000:00:14.0/usb3/3-1/3-1:1.7/backlight/studio', []],
  ])("is not a monitor's, by %s", async (_, path, owners) => {
    const tree = new Tree()
      .connector('eDP-1', '', { gpu: NVIDIA })
      .connector('HDMI-A-1', '', { gpu: NVIDIA })
      .device('bus/i2c/devices', `${NVIDIA}/i2c-6`, { name: 'NVIDIA i2c adapter 6 at 1:00.0' })
      .link(`devices/${under('HDMI-A-1', 'ddc', NVIDIA)}`, `${NVIDIA}/i2c-6`)
      .backlight(`${NVIDIA}/backlight/nvidia_0`)
      .backlight(path, { ...MANY, type: 'platform' })
    const { connectors, backlights } = await detect(tree)
    expect(backlights[0]).toMatchObject({ device: 'nvidia_0', reason: expect.stringContaining('external monitor') })
    expect(connectors[0]).toMatchObject({ name: 'eDP-1', backlights: ['nvidia_0'] })
    expect(connectors.slice(1).flatMap((each) => each.backlights.map(() => each.name))).toEqual(owners)
  })

  test("is a monitor's where there is no other", async () => {
    const tree = new Tree().backlight(`${INTEL}/i2c-5/5-0037/ddcci5/backlight/ddcci5`)
    expect((await detect(tree)).backlights).toMatchObject([{ device: 'ddcci5', default: true }])
  })

  test('is not the one under a disconnected connector', async () => {
    const tree = new Tree()
      .connector('eDP-1', '', { status: 'disconnected' })
      .backlight(under('eDP-1', 'amdgpu_bl1'), MANY)
      .backlight(`${NVIDIA}/backlight/nvidia_0`)
    expect((await detect(tree)).backlights[0]?.reason).toBe('amdgpu_bl1 is under eDP-1, which is disconnected')
  })
})

describe('a bus that no connector links to', () => {
  /** Whether an adapter of that name counts as a display's on the GPU, and elsewhere. */
  async function verdicts(name: string) {
    const tree = new Tree()
      .connector('eDP-1')
      .device('bus/i2c/devices', `${INTEL}/i2c-1`, { name })
      .device('bus/i2c/devices', 'platform/soc@0/ae00000.display-subsystem/aea0000.displayport-controller/i2c-2', {
        name,
      })
    return (await detect(tree)).buses.map(({ display }) => display)
  }

  test.each([
    'i915 gmbus dpb',
    'AUX A/DDI A/PHY A',
    'DPDDC-B',
    'DPMST',
    'AMDGPU DM aux hw bus 0',
    'AMDGPU DM i2c hw bus 1',
    'NVIDIA i2c adapter 4 at 1:00.0',
    'nvkm-0000:01:00.0-bus-0005',
    'nvkm-0000:01:00.0-aux-000a',
    'AST DDC bus',
  ])("named %s is a display's on a GPU only", async (name) => {
    expect(await verdicts(name)).toEqual([true, false])
  })

  test.each([
    'dpu_dp_aux',
    'aux_mtk_dp',
    'anx7625-aux',
    'parade-ps8640-aux',
    'ti-sn65dsi86-aux',
    'DP-AUX',
    'TC358767 AUX i2c adapter',
    'ZynqMP DP AUX',
    'DesignWare HDMI',
    'Inno HDMI',
    'RK3066 HDMI',
    'mediatek-hdmi-ddc',
    'msm hdmi i2c',
    'sun4i_hdmi_i2c adapter',
  ])("named %s is a display's anywhere", async (name) => {
    expect(await verdicts(name)).toEqual([true, true])
  })

  test.each(['AMDGPU SMU 0', 'AMDGPU DM i2c OEM bus', 'SMBus I801 adapter at efa0', 'Synopsys DesignWare I2C adapter'])(
    "named %s is never a display's",
    async (name) => expect(await verdicts(name)).toEqual([false, false]),
  )
})

test("on amdgpu, an eDP panel's bus is the AUX channel, while DisplayPort keeps both", async () => {
  const tree = new Tree()
  for (const [link, name] of ['eDP-1', 'DP-1'].entries()) {
    tree
      .connector(name)
      .device('bus/i2c/devices', `${INTEL}/i2c-${link}`, { name: `AMDGPU DM i2c hw bus ${link}` })
      .link(`devices/${under(name, 'ddc')}`, `${INTEL}/i2c-${link}`)
      .device('bus/i2c/devices', under(name, `i2c-${link + 5}`), { name: `AMDGPU DM aux hw bus ${link}` })
  }
  expect((await detect(tree)).connectors.map(({ ddcBuses }) => ddcBuses)).toEqual([[5], [1, 6]])
  await expect(readHardware('i2c:0', { sysroot: tree.root })).rejects.toThrow('use i2c:5')
})

describe('advice on a backlight', () => {
  const laptop = (driver: string, connector = 'eDP-1') =>
    new Tree()
      .connector(connector)
      .device('bus/pci/drivers', `drivers/${driver}`, {})
      .link(`devices/${INTEL}/driver`, `drivers/${driver}`)
  const parametersFor = async (tree: Tree) =>
    (await detect(tree)).backlightAdvice?.parameters.map(({ parameter }) => parameter)

  test("names the graphics driver's own parameters when there is none", async () => {
    expect(await parametersFor(laptop('amdgpu'))).toEqual([
      'acpi_backlight=native',
      'acpi_backlight=native amdgpu.backlight=0',
      'acpi_backlight=native amdgpu.backlight=1',
      'acpi_backlight=video',
      'acpi_backlight=vendor',
    ])
    const { stdout } = await runCli(['detect', '--sysroot', laptop('xe').root])
    expect(stdout).toMatch(/eDP-1 has no backlight device.*\n.*\n +acpi_backlight=native xe.enable_dpcd_backlight=1 /)
  })

  test.each([
    ['acpi_video0', 'video'],
    ['nvidia_wmi_ec_backlight', 'nvidia_wmi_ec'],
    ['ideapad', 'vendor'],
  ])('is given beside %s, without the choice that made it', async (decoy, choice) => {
    const parameters = await parametersFor(laptop('nvidia').backlight(`platform/backlight/${decoy}`))
    expect(parameters).toHaveLength(3)
    expect(parameters).not.toContain(`acpi_backlight=${choice}`)
  })

  test("takes NVIDIA's device for a decoy only while another GPU drives the panel", async () => {
    const withDevice = (driver: string) => laptop(driver).backlight(`${NVIDIA}/backlight/nvidia_0`)
    expect(await parametersFor(withDevice('i915'))).toContain('acpi_backlight=native')
    expect(await parametersFor(withDevice('nvidia'))).toBeUndefined()
  })

  test.each([
    ['a working device', () => laptop('i915').backlight(under('eDP-1', 'intel_backlight')).backlight('acpi_video0')],
    ['a desktop', () => laptop('i915', 'DP-1')],
    ['a board without ACPI', () => laptop('rockchip-drm', 'DSI-1')],
  ])('is not given for %s', async (_, tree) => {
    expect(await detect(tree())).not.toHaveProperty('backlightAdvice')
  })
})
