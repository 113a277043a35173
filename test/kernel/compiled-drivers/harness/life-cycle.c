/* A small driver core, and the steps that a panel is taken through. */
#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_mipi_dsi.h>
#include <drm/drm_modes.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_panel.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "harness.h"

static struct registration {
	const char *bus;
	struct device_driver *driver;
} drivers[8];
static struct device *dsi_devices[8];
static int driver_count, dsi_device_count, dsi_probe_result;

static int add_driver(const char *bus, struct device_driver *driver)
{
	if (driver_count == ARRAY_SIZE(drivers))
		give_up("too many drivers");
	drivers[driver_count++] = (struct registration){ bus, driver };
	return 0;
}

int driver_register(struct device_driver *driver) { return add_driver("dsi", driver); }
int i2c_register_driver(struct module *owner, struct i2c_driver *i2c) { return add_driver("i2c", &i2c->driver); }
int __spi_register_driver(struct module *owner, struct spi_driver *spi) { return add_driver("spi", &spi->driver); }

/* Its later parameters differ between versions. */
int add_platform_driver(struct platform_driver *platform) asm("__platform_driver_register");
int add_platform_driver(struct platform_driver *platform) { return add_driver("platform", &platform->driver); }

static void bind(struct device *dev, struct device_driver *driver)
{
	dev->driver = driver;
	dev->power.runtime_status = RPM_SUSPENDED;
}

/* Only DSI devices come here. Their bus matches them by compatible or by name. */
int device_add(struct device *dev)
{
	if (dsi_device_count == ARRAY_SIZE(dsi_devices))
		give_up("too many DSI devices");
	dsi_devices[dsi_device_count++] = dev;
	for (struct registration *entry = drivers; entry < drivers + driver_count; entry++) {
		if (entry->driver->bus != dev->bus || !dev->bus->match(dev, entry->driver))
			continue;
		bind(dev, entry->driver);
		dsi_probe_result = entry->driver->probe(dev);
		break;
	}
	return 0;
}

struct device *bus_find_device(const struct bus_type *bus, struct device *start, const void *data, device_match_t match)
{
	for (int i = 0; i < dsi_device_count; i++)
		if (match(dsi_devices[i], data))
			return dsi_devices[i];
	return NULL;
}

#define NEW_DEVICE(type, its_driver) ({ \
	type *created = zeroed(sizeof(type)); \
	device_set_node(&created->dev, &panel_node.fwnode); \
	bind(&created->dev, its_driver); \
	created; \
})

static int probe(const char *bus)
{
	if (!strcmp(bus, "dsi")) {
		add_dsi_device(0, &panel_node);
		return dsi_probe_result;
	}
	for (struct registration *entry = drivers; entry < drivers + driver_count; entry++) {
		struct device_driver *driver = entry->driver;

		if (strcmp(entry->bus, bus) || !of_match_node(driver->of_match_table, &panel_node))
			continue;
		if (!strcmp(bus, "i2c"))
			return to_i2c_driver(driver)->probe(NEW_DEVICE(struct i2c_client, driver));
		if (!strcmp(bus, "spi"))
			return to_spi_driver(driver)->probe(connect_spi(NEW_DEVICE(struct spi_device, driver)));
		return to_platform_driver(driver)->probe(NEW_DEVICE(struct platform_device, driver));
	}
	return -ENODEV;
}

/* Without a panel, it asks the tiny driver's own connector. */
static int get_modes(struct drm_panel *panel)
{
	static struct drm_device device;
	static struct drm_connector own = { .dev = &device };
	struct drm_connector *connector = panel ? &own : tiny_connector;
	struct drm_display_mode *mode;
	int count;

	INIT_LIST_HEAD(&connector->probed_modes);
	if (panel)
		count = panel->funcs->get_modes ? panel->funcs->get_modes(panel, connector) : 0;
	else
		count = connector->helper_private->get_modes(connector);
	list_for_each_entry(mode, &connector->probed_modes, head)
		record("mode %d %u %u %u %u %u %u %u %u %u", mode->clock,
		       mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
		       mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal, mode->flags);
	return count;
}

#define PHASE(name, call) do { \
	record("phase " #name); \
	int result = call; \
	record("return %d", result); \
	if (result < 0) \
		give_up(#name " returned %d", result); \
} while (0)

/* Some drivers read the flag that the DRM core keeps for each step. */
#define STEP(name, flag, value) do { \
	PHASE(name, panel->funcs->name ? panel->funcs->name(panel) : 0); \
	panel->flag = value; \
} while (0)

static void load_module(void)
{
	int result = init_module();

	if (result)
		give_up("the module's init returned %d", result);
}

void list_compatibles(void)
{
	load_module();
	for (struct registration *entry = drivers; entry < drivers + driver_count; entry++)
		for (const struct of_device_id *id = entry->driver->of_match_table; id && id->compatible[0]; id++)
			record("%s %s", entry->bus, id->compatible);
}

void run_panel(const char *bus, const char *compatible)
{
	struct drm_panel *panel;

	panel_compatible = compatible;
	load_module();
	register_hosts();
	PHASE(probe, probe(bus));
	if (tiny_connector) {
		PHASE(get_modes, get_modes(NULL));
		PHASE(prepare, switch_tiny(true));
		PHASE(unprepare, switch_tiny(false));
		return;
	}
	panel = of_drm_find_panel(&panel_node);
	if (IS_ERR(panel))
		give_up("probe added no panel");
	PHASE(get_modes, get_modes(panel));
	STEP(prepare, prepared, true);
	STEP(enable, enabled, true);
	STEP(disable, enabled, false);
	STEP(unprepare, prepared, false);
}
