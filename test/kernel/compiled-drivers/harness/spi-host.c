/* An SPI controller that takes words of any size and records them, and the parts of DRM that a tiny driver sets up. */
#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_simple_kms_helper.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "harness.h"

/* A longer transfer is a frame. */
#define MOST_COMMAND_BYTES 512

struct spi_device *connect_spi(struct spi_device *spi)
{
	static struct spi_controller controller = { .bits_per_word_mask = ~0U };
	const char *comma = strchr(panel_compatible, ',');

	spi->controller = &controller;
	spi->bits_per_word = 8;
	spi->dev.coherent_dma_mask = ~0U;
	snprintf(spi->modalias, sizeof(spi->modalias), "%s", comma ? comma + 1 : panel_compatible);
	return spi;
}

const struct spi_device_id *spi_get_device_id(const struct spi_device *spi)
{
	for (const struct spi_device_id *id = to_spi_driver(spi->dev.driver)->id_table; id && id->name[0]; id++)
		if (!strcmp(id->name, spi->modalias))
			return id;
	return NULL;
}

static void record_words(const struct spi_transfer *transfer, unsigned int bits)
{
	unsigned int size = bits <= 8 ? 1 : bits <= 16 ? 2 : 4;
	char *hex = zeroed(4 * transfer->len + 1), *end = hex;

	for (unsigned int at = 0; at < transfer->len; at += size) {
		u32 word = 0;

		memcpy(&word, transfer->tx_buf + at, size);
		end += sprintf(end, " %02X", word);
	}
	record("words %u%s", bits, hex);
}

int spi_sync(struct spi_device *spi, struct spi_message *message)
{
	struct spi_transfer *transfer;

	list_for_each_entry(transfer, &message->transfers, transfer_list) {
		if (transfer->tx_buf && transfer->len <= MOST_COMMAND_BYTES)
			record_words(transfer, transfer->bits_per_word ?: spi->bits_per_word);
		if (transfer->rx_buf) {
			record("answer");
			memset(transfer->rx_buf, 0, transfer->len);
		}
	}
	return 0;
}

int spi_sync_locked(struct spi_device *spi, struct spi_message *message) { return spi_sync(spi, message); }

struct drm_connector *tiny_connector;
static struct drm_simple_display_pipe *tiny_pipe;
static struct drm_crtc *tiny_crtc;

/* Only the first parameters of these are needed, and the later ones differ between versions. */
void *new_drm_device(struct device *parent, const void *driver, size_t size, size_t offset) asm("__devm_drm_dev_alloc");
void *new_drm_device(struct device *parent, const void *driver, size_t size, size_t offset)
{
	void *owner = zeroed(size);

	((struct drm_device *)(owner + offset))->dev = parent;
	return owner;
}

int add_connector(struct drm_device *drm, struct drm_connector *connector) asm("drm_connector_init");
int add_connector(struct drm_device *drm, struct drm_connector *connector)
{
	connector->dev = drm;
	tiny_connector = connector;
	return 0;
}

int add_crtc(struct drm_device *drm, struct drm_crtc *crtc) asm("drm_crtc_init_with_planes");
int add_crtc(struct drm_device *drm, struct drm_crtc *crtc)
{
	crtc->dev = drm;
	tiny_crtc = crtc;
	return 0;
}

int add_pipe(struct drm_device *drm, struct drm_simple_display_pipe *pipe, const void *funcs)
	asm("drm_simple_display_pipe_init");
int add_pipe(struct drm_device *drm, struct drm_simple_display_pipe *pipe, const void *funcs)
{
	pipe->crtc.dev = drm;
	pipe->funcs = funcs;
	tiny_pipe = pipe;
	return 0;
}

bool drm_dev_enter(struct drm_device *drm, int *index) { return true; }

int switch_tiny(int on)
{
	if (tiny_pipe && on)
		tiny_pipe->funcs->enable(tiny_pipe, NULL, NULL);
	else if (tiny_pipe)
		tiny_pipe->funcs->disable(tiny_pipe);
	else if (on)
		tiny_crtc->helper_private->atomic_enable(tiny_crtc, NULL);
	else
		tiny_crtc->helper_private->atomic_disable(tiny_crtc, NULL);
	return 0;
}
