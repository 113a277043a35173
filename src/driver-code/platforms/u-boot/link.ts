// The DSI link of a U-Boot panel, and the mode that is sent over it.
import type { Reference } from '../../../c/run/reference.ts'
import { truthOf } from '../../../c/run/values.ts'
import type { Dsi } from '../../../panel/dsi/dsi.ts'
import { EIO } from '../../board.ts'
import { type Library, names } from '../../platform-table.ts'
import type { Run } from '../../run.ts'
import { Settings } from '../../settings.ts'
import { linkOf } from '../drm/dsi-writes.ts'
import { attachDevice, LINK_MEMBERS, settingsAtAttach } from '../drm/link.ts'

const headers = `
struct mipi_dsi_device { struct udevice *dev; unsigned channel, lanes; int format; unsigned long mode_flags; ...; };
struct mipi_dsi_panel_plat { struct mipi_dsi_device *device; unsigned lanes; int format; unsigned long mode_flags; ...; };
struct panel_ops { int (*enable_backlight)(), (*set_backlight)(), (*get_display_timing)(), (*get_modes)(); ...; };

/* Unlike Linux, drivers/video/mipi_dsi.c sends this command in a generic packet. */
#define mipi_dsi_dcs_set_tear_scanline(device, line) \\
  ({ u16 line_ = (line); min(mipi_dsi_generic_write(device, (u8[]){ MIPI_DCS_SET_TEAR_SCANLINE, line_ >> 8, line_ }, 3), 0); })

/* The hosts use only the typical figures of a timing, and only the first of several modes. */
void take_mode_(struct udevice *device, const struct panel_ops *ops, struct drm_display_info *info) {
  struct display_timing timing = { 0 };
  struct videomode video;
  const struct drm_display_mode *list;
  if (ops->get_display_timing && !ops->get_display_timing(device, &timing)) {
    struct drm_display_mode *mode = drm_mode_create(NULL);
    videomode_from_timing(&timing, &video);
    drm_display_mode_from_videomode(&video, mode);
    drm_mode_probed_add(NULL, mode);
    drm_bus_flags_from_videomode(&video, &info->bus_flags);
  } else if (ops->get_modes && ops->get_modes(device, &list) > 0) drm_mode_probed_add(NULL, list);
}
`

/** `channel` is reported with each packet. */
const ACCOUNTED_FOR = names(`${LINK_MEMBERS.join(' ')} device dev host name channel`)

/** Without lanes, the driver has not set the link up, and the zeros of its other members say nothing. */
const hasLanes = (object: Reference) => truthOf(object.member('lanes').load()) !== false

/** A driver fills its plat for the hosts of ST, Rockchip and Tegra. For NXP's, and before 2020, it fills the device. */
export function takePlat(device: Reference, plat: Reference): void {
  if (hasLanes(device) || !hasLanes(plat)) return
  for (const name of LINK_MEMBERS) device.member(name).store(plat.member(name).load())
}

export function setUpHost(run: Run, link: number, device: Reference): void {
  if (hasLanes(device)) attachDevice(run, link, device)
}

/** Undefined if the driver has not set the link up. */
export function describeLink(run: Run, device: Reference, plat: Reference): Dsi | undefined {
  for (const object of [plat, device]) new Settings(run, object).reportUnread('the host', ACCOUNTED_FOR)
  return settingsAtAttach(run)
}

export const dsiHost: Library = {
  headers,
  functions: {
    mipi_dsi_attach(call) {
      if (call.board.fails(call.name)) return -EIO
      return setUpHost(call.run, linkOf(call), call.object(0, 'mipi_dsi_device'))
    },
  },
  // No host does anything in it.
  harmless: names('mipi_dsi_detach'),
}
