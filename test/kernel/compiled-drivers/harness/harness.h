/* What the harness's files share. It is read with the kernel's headers and with the C library's, so it uses neither. */

/* process.c */
void record(const char *format, ...) __attribute__((__format__(__printf__, 1, 2)));
void give_up(const char *format, ...) __attribute__((__noreturn__, __format__(__printf__, 1, 2)));
void *zeroed(unsigned long size);
/* The value of the argument `KIND:NAME=VALUE`, or a null pointer. */
const char *setting(const char *kind, const char *name);
/* Reads numbers that are separated by commas, and returns how many it stored. */
int read_numbers(const char *text, unsigned int *numbers, int most);
/* Fills `bytes` with the board's reply to a request, and the rest with zeros. */
void fill_reply(unsigned char request, unsigned char *bytes, unsigned long length);

/* life-cycle.c */
void list_compatibles(void);
void run_panel(const char *bus, const char *compatible);

/* device-tree.c */
struct device_node;
extern struct device_node panel_node, second_link_node;
struct device_node *host_node(int link);
extern const char *panel_compatible;

/* spi-host.c */
struct spi_device;
struct spi_device *connect_spi(struct spi_device *spi);
/* A null pointer unless the driver is a tiny one. */
extern struct drm_connector *tiny_connector;
int switch_tiny(int on);

/* dsi-host.c */
struct mipi_dsi_device;
void register_hosts(void);
struct mipi_dsi_device *add_dsi_device(int link, struct device_node *node);
