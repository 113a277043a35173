/*
 * The side of the harness that uses the C library: arguments, output and memory. It includes no kernel header, so it
 * also holds the calls that do nothing here, whose prototypes differ between versions.
 *
 * Usage: PROGRAM                             lists each bus and compatible
 *        PROGRAM BUS COMPATIBLE SETTING...   prints a trace
 */
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"

#define PRINT_LINE(stream, format) do { \
	va_list args; \
	va_start(args, format); \
	vfprintf(stream, format, args); \
	va_end(args); \
	fputc('\n', stream); \
} while (0)

static char **arguments;

void record(const char *format, ...)
{
	PRINT_LINE(stdout, format);
}

void give_up(const char *format, ...)
{
	PRINT_LINE(stderr, format);
	exit(1);
}

const char *setting(const char *kind, const char *name)
{
	char key[256];
	int length = snprintf(key, sizeof(key), "%s:%s=", kind, name);

	for (char **argument = arguments; *argument; argument++)
		if (!strncmp(*argument, key, length))
			return *argument + length;
	return NULL;
}

int read_numbers(const char *text, unsigned int *numbers, int most)
{
	int count = 0, used;

	for (; count < most && sscanf(text, "%u%n", &numbers[count], &used) == 1; count++)
		text += used + (text[used] == ',');
	return count;
}

void fill_reply(unsigned char request, unsigned char *bytes, unsigned long length)
{
	unsigned int reply[256];
	char name[4];

	sprintf(name, "%u", request);
	int count = read_numbers(setting("reply", name) ?: "", reply, 256);
	for (unsigned long i = 0; i < length; i++)
		bytes[i] = i < count ? reply[i] : 0;
}

/* The linker gives each symbol that the harness lacks an unmapped address, so the address says which was used. */
static void report_fault(int signal, siginfo_t *info, void *context)
{
	give_up("fault at %lu", (unsigned long)info->si_addr);
}

int main(int count, char **values)
{
	arguments = values;
	sigaction(SIGSEGV, &(struct sigaction){ .sa_sigaction = report_fault, .sa_flags = SA_SIGINFO }, NULL);
	if (count < 3)
		list_compatibles();
	else
		run_panel(values[1], values[2]);
	return 0;
}

/* Memory is never freed. */
void *zeroed(unsigned long size) { return calloc(1, size ?: 1); }
void *__kmalloc_noprof(size_t size) { return zeroed(size); }
void *__kmalloc_large_noprof(size_t size) { return zeroed(size); }
void *__kmalloc_cache_noprof(void *cache, unsigned int flags, size_t size) { return zeroed(size); }
void *devm_kmalloc(void *dev, size_t size) { return zeroed(size); }
void *kmemdup_noprof(const void *from, size_t size) { return memcpy(zeroed(size), from, size); }
void *devm_kmemdup(void *dev, const void *from, size_t size) { return kmemdup_noprof(from, size); }
void *kmalloc_caches[1024];
char __this_module[4096];
unsigned long __drm_debug;

long sized_strscpy(char *to, const char *from, size_t size)
{
	snprintf(to, size, "%s", from);
	return strlen(to);
}

/* A driver's errors explain why it failed. */
void _dev_err(void *dev, const char *format, ...)
{
	PRINT_LINE(stderr, format);
}

int dev_err_probe(void *dev, int error, const char *format, ...)
{
	PRINT_LINE(stderr, format);
	return error;
}

#define RETURNS_ZERO(name) long name(void) { return 0; }

RETURNS_ZERO(_printk)
RETURNS_ZERO(_dev_warn)
RETURNS_ZERO(_dev_notice)
RETURNS_ZERO(_dev_info)
RETURNS_ZERO(___ratelimit)
RETURNS_ZERO(drm_dev_printk)
RETURNS_ZERO(__drm_err)
RETURNS_ZERO(__drm_dev_dbg)
RETURNS_ZERO(___drm_dbg)
RETURNS_ZERO(warn_slowpath_fmt)

RETURNS_ZERO(kfree)
RETURNS_ZERO(__devm_add_action)
RETURNS_ZERO(device_initialize)
RETURNS_ZERO(dev_set_name)
RETURNS_ZERO(put_device)
RETURNS_ZERO(sysfs_create_group)

RETURNS_ZERO(__mutex_init)
RETURNS_ZERO(mutex_init_generic)
RETURNS_ZERO(mutex_lock)
RETURNS_ZERO(mutex_unlock)
RETURNS_ZERO(mutex_is_locked)
RETURNS_ZERO(__cond_resched)

RETURNS_ZERO(pm_runtime_enable)
RETURNS_ZERO(pm_runtime_set_autosuspend_delay)
RETURNS_ZERO(__pm_runtime_use_autosuspend)

RETURNS_ZERO(regulator_set_load)
RETURNS_ZERO(regulator_set_voltage)
RETURNS_ZERO(regulator_set_current_limit)

RETURNS_ZERO(drm_connector_set_panel_orientation)
RETURNS_ZERO(drm_connector_set_orientation_from_panel)
RETURNS_ZERO(drm_display_info_set_bus_formats)
RETURNS_ZERO(drm_object_property_set_value)
RETURNS_ZERO(drm_edid_free)

/* There is no external backlight, and a host's node has no children. */
RETURNS_ZERO(devm_of_find_backlight)
RETURNS_ZERO(of_get_next_available_child)

/* A trace has no line for a write over I2C. */
RETURNS_ZERO(i2c_smbus_write_byte_data)

RETURNS_ZERO(spi_setup)
RETURNS_ZERO(spi_bus_lock)
RETURNS_ZERO(spi_bus_unlock)

/* A tiny driver has no frame to show. The black one that it sends as it stops gives its window. */
RETURNS_ZERO(__wrap_mipi_dbi_enable_flush)
RETURNS_ZERO(drm_dev_exit)
RETURNS_ZERO(drm_dev_register)
RETURNS_ZERO(drmm_mode_config_init)
RETURNS_ZERO(drm_mode_config_reset)
RETURNS_ZERO(drm_universal_plane_init)
RETURNS_ZERO(drm_plane_enable_fb_damage_clips)
RETURNS_ZERO(drm_encoder_init)
RETURNS_ZERO(drm_connector_attach_encoder)
