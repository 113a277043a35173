// SPDX-License-Identifier: MIT
/* Runs in the guest: shows one red frame on the first DRM device, prints its mode, and turns it off again. */
#include <drm.h>
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#define DRM(name, argument) (ioctl(card, DRM_IOCTL_MODE_##name, &argument) ? err(1, #name) : (void)0)

int main(void)
{
	int card = open("/dev/dri/card0", O_RDWR);
	uint32_t crtc_id, connector_id, *pixels;
	struct drm_mode_modeinfo mode;

	if (card < 0)
		err(1, "/dev/dri/card0");
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)&crtc_id, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
	};
	DRM(GETRESOURCES, resources);

	/* The call that asks for no modes is the one that probes for them. */
	struct drm_mode_get_connector connector = { .connector_id = connector_id };
	DRM(GETCONNECTOR, connector);
	connector = (struct drm_mode_get_connector){
		.connector_id = connector_id, .modes_ptr = (uintptr_t)&mode, .count_modes = 1,
	};
	DRM(GETCONNECTOR, connector);
	printf("%ux%u, %ux%u mm\n", mode.hdisplay, mode.vdisplay, connector.mm_width, connector.mm_height);

	struct drm_mode_create_dumb buffer = { .width = mode.hdisplay, .height = mode.vdisplay, .bpp = 32 };
	DRM(CREATE_DUMB, buffer);
	struct drm_mode_map_dumb map = { .handle = buffer.handle };
	DRM(MAP_DUMB, map);
	pixels = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, card, map.offset);
	if (pixels == MAP_FAILED)
		err(1, "mmap");
	for (size_t i = 0; i < buffer.size / sizeof(*pixels); i++)
		pixels[i] = 0xff0000;

	struct drm_mode_fb_cmd frame = {
		.width = buffer.width, .height = buffer.height, .pitch = buffer.pitch,
		.bpp = 32, .depth = 24, .handle = buffer.handle,
	};
	DRM(ADDFB, frame);
	struct drm_mode_crtc on = {
		.crtc_id = crtc_id, .fb_id = frame.fb_id, .mode = mode, .mode_valid = 1,
		.set_connectors_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
	};
	DRM(SETCRTC, on);
	struct drm_mode_crtc off = { .crtc_id = crtc_id };
	DRM(SETCRTC, off);
	return 0;
}
