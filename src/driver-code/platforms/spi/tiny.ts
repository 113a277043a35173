// The tiny DBI drivers, which are whole DRM devices. Older kernels give them a display pipe, and newer ones a CRTC.
import type { Reference } from '../../../c/run/reference.ts'
import { int, NULL, truthOf, type Value } from '../../../c/run/values.ts'
import type { Panel } from '../../../panel/panel.ts'
import { modeFromWindow } from '../../../panel/spi/window.ts'
import { present } from '../../../support/present.ts'
import { EIO } from '../../board.ts'
import { type Call, callMember, numberIn, objectAt } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import { perRun, type Run } from '../../run.ts'
import { EINVAL } from '../kernel/properties.ts'
import { switchSuppliesOff } from './mipi-dbi.ts'
import { OWN_PIXELS, refuseCommands } from './words.ts'

/** Their numbers are our own. */
const FORMATS = constants('DRM_FORMAT_', 'RGB565=1 RGB888 XRGB8888')
const STANDARD_UPDATES = ['mipi_dbi_pipe_update', 'drm_mipi_dbi_plane_helper_atomic_update']

const headers = `
struct drm_simple_display_pipe { struct drm_crtc crtc; ...; };
struct drm_simple_display_pipe_funcs { void (*enable)(), (*disable)(), (*update)(); ...; };
struct drm_crtc_helper_funcs { void (*atomic_enable)(), (*atomic_disable)(); ...; };
struct drm_plane_helper_funcs { void (*atomic_update)(); ...; };
struct mipi_dbi_dev {
  struct drm_device drm;
  struct drm_simple_display_pipe pipe;
  struct drm_display_mode mode;
  unsigned rotation, left_offset, top_offset;
  struct backlight_device *backlight;
  struct regulator *regulator, *io_regulator;
  struct mipi_dbi dbi;
  ...;
};
#define drm_to_mipi_dbi_dev(inner) container_of(inner, struct mipi_dbi_dev, drm)
#define devm_drm_dev_alloc(device, driver, type, member) ({ \\
  type *owner_ = devm_kzalloc(device, sizeof(type), GFP_KERNEL); \\
  if (owner_) owner_->member.dev = (device); \\
  owner_ ?: (type *)ERR_PTR(-ENOMEM); })
#define DRM_SIMPLE_MODE(width, height, wide, high) .clock = 1, .width_mm = (wide), .height_mm = (high), \\
  .hdisplay = (width), .hsync_start = (width), .hsync_end = (width), .htotal = (width), \\
  .vdisplay = (height), .vsync_start = (height), .vsync_end = (height), .vtotal = (height)
${STANDARD_UPDATES.map((name) => `void ${name}() {}`).join('\n')}
#define DRM_MIPI_DBI_SIMPLE_DISPLAY_PIPE_FUNCS(function) \\
  .enable = (function), .disable = mipi_dbi_pipe_disable, .update = mipi_dbi_pipe_update
#define DRM_MIPI_DBI_CRTC_HELPER_FUNCS .atomic_disable = drm_mipi_dbi_crtc_helper_atomic_disable
#define DRM_MIPI_DBI_PLANE_HELPER_FUNCS .atomic_update = drm_mipi_dbi_plane_helper_atomic_update
#define DRM_MIPI_DBI_PLANE_FORMATS DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888
#define drm_crtc_init_with_planes(device, crtc, ...) ((crtc)->dev = (device), 0)
#define mipi_dbi_enable_flush(device, ...) backlight_enable((device)->backlight)
${['drm_universal_plane_init', 'drm_encoder_init', 'drm_connector_init', 'drm_connector_helper_add'].map((name) => `#define ${name}(...) 0`).join('\n')}
`

interface Tiny {
  /** The `struct mipi_dbi_dev`. */
  device?: Reference
  format?: number
  /** The pipe or the CRTC, its functions, and the start of their names. */
  output?: { object: Value; funcs: Reference; prefix: '' | 'atomic_' }
  update?: Value
}

const tinyOf = perRun((): Tiny => ({}))

export const isTiny = (run: Run): boolean => tinyOf(run).device !== undefined

/** `at` holds the places of the mode and the rotation among the arguments. */
function initialiseDevice(call: Call, format: number, at: { mode: number; rotation: number }): number {
  const [device, rotation] = [call.object(0, 'mipi_dbi_dev'), call.number(at.rotation, 'the rotation')]
  if (![0, 90, 180, 270].includes(rotation)) return -EINVAL
  if (call.board.fails(call.name)) return -EIO
  const [given, mode] = [call.object(at.mode, 'drm_display_mode'), device.member('mode')]
  mode.store(given.load())
  const pairs = ['display', 'sync_start', 'sync_end', 'total'].map((name) => [`h${name}`, `v${name}`] as const)
  for (const [across, down] of rotation % 180 ? [...pairs, ['width_mm', 'height_mm'] as const] : []) {
    const first = mode.member(across).load()
    mode.member(across).store(mode.member(down).load())
    mode.member(down).store(first)
  }
  device.member('rotation').store(int(rotation))
  Object.assign(tinyOf(call.run), { device, format })
  return 0
}

function initialisePipe(call: Call, format: number, mode: number): number {
  const [device, funcs] = [call.object(0, 'mipi_dbi_dev'), call.object(1, 'drm_simple_display_pipe_funcs')]
  const pipe = device.member('pipe')
  pipe.member('crtc').member('dev').store(device.member('drm').address)
  tinyOf(call.run).output = { object: pipe.address, funcs, prefix: '' }
  tinyOf(call.run).update = funcs.member('update').load()
  return initialiseDevice(call, format, { mode, rotation: mode + 1 })
}

/** Runs the `enable` or `disable` of the pipe or the CRTC. Neither has a result. */
export function switchTiny(run: Run, name: 'enable' | 'disable'): undefined {
  const { output } = tinyOf(run)
  if (output) callMember(run.machine, output.funcs, output.prefix + name, output.object, NULL, NULL)
}

/** A descriptor's pixels are those that the kernel's helpers send. */
export function refuseOwnPixels(run: Run): void {
  const { device, format, update } = tinyOf(run)
  const isStandard =
    update?.kind === 'pointer' &&
    STANDARD_UPDATES.includes(update.block?.name ?? '') &&
    (format === FORMATS.DRM_FORMAT_RGB565 || format === FORMATS.DRM_FORMAT_RGB888) &&
    truthOf(device?.member('dbi').member('swap_bytes').load() ?? NULL) === false
  if (!isStandard) refuseCommands(run, OWN_PIXELS)
}

/** The helpers add the offsets as they are, whatever the rotation. */
export function tinyFacts(run: Run): Panel {
  const { device, format } = tinyOf(run)
  if (!device) return {}
  const number = (path: string) => numberIn(run.machine, device, path)
  const [width, height] = run.field('size', () => [number('mode.width_mm'), number('mode.height_mm')]) ?? []
  const window = run.field('modes', () => ({
    ...{ width: number('mode.hdisplay'), height: number('mode.vdisplay') },
    ...{ xOffset: number('left_offset'), yOffset: number('top_offset') },
  }))
  return present({
    connector: 'spi',
    size: width && height ? { width, height } : undefined,
    modes: window && [modeFromWindow(window)],
    spi: present({
      writeOnly: truthOf(device.member('dbi').member('read_commands').load()) === false || undefined,
      format: format === FORMATS.DRM_FORMAT_RGB888 ? ('RGB666' as const) : undefined,
    }),
  })
}

export const tinyDrivers: Library = {
  headers,
  constants: FORMATS,
  functions: {
    mipi_dbi_dev_init: (call) => initialisePipe(call, FORMATS.DRM_FORMAT_RGB565 as number, 2),
    mipi_dbi_dev_init_with_formats: (call) => initialisePipe(call, call.with(call.object(2).load()).number(0), 4),
    drm_mipi_dbi_dev_init: (call) => initialiseDevice(call, call.number(2), { mode: 1, rotation: 3 }),
    drm_crtc_helper_add(call) {
      const funcs = call.object(1, 'drm_crtc_helper_funcs')
      tinyOf(call.run).output = { object: call.value(0), funcs, prefix: 'atomic_' }
    },
    drm_plane_helper_add(call) {
      const funcs = objectAt(call.machine, call.value(1), 'drm_plane_helper_funcs')
      tinyOf(call.run).update = funcs?.member('atomic_update').load()
    },
    // Without a backlight it also sends a black frame. Frames are no part of a run.
    ...each('mipi_dbi_pipe_disable drm_mipi_dbi_crtc_helper_atomic_disable', (call) => {
      const { device } = tinyOf(call.run)
      if (device) switchSuppliesOff(call, device)
    }),
    drm_dev_enter: () => true,
  },
  harmless:
    names(`drm_dev_exit drm_dev_register drm_mode_config_reset drm_mode_config_init drmm_mode_config_init drm_fbdev_* drm_client_setup*
    drm_plane_enable_fb_damage_clips drm_crtc_mask drm_connector_attach_encoder`),
}
