// SPDX-License-Identifier: MIT
/*
 * An SPI controller that logs each transfer, and reads zeros. With nine_bits=0 it has
 * only words of 8 bits, as a Raspberry Pi's. With fail_at=N the Nth transfer fails.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "rig.h"

/* One log line holds this many words. A longer transfer takes several. */
#define WORDS_A_LINE 72

static bool nine_bits = true;
module_param(nine_bits, bool, 0);

static unsigned int fail_at;
module_param(fail_at, uint, 0);

static unsigned int word_at(const struct spi_transfer *transfer, unsigned int index)
{
	return transfer->bits_per_word > 8 ? ((const u16 *)transfer->tx_buf)[index] :
					     ((const u8 *)transfer->tx_buf)[index];
}

static int transfer_one(struct spi_controller *controller, struct spi_device *spi, struct spi_transfer *transfer)
{
	unsigned int words = transfer->len / (transfer->bits_per_word > 8 ? 2 : 1);
	char text[WORDS_A_LINE * sizeof("65535,")];
	static unsigned int count;
	unsigned int i = 0;

	if (++count == fail_at)
		return -EIO;
	if (transfer->rx_buf) {
		memset(transfer->rx_buf, 0, transfer->len);
		rig_event("spi-read", "'words':%u", words);
	}
	while (transfer->tx_buf && i < words) {
		int length = 0;

		do
			length += sprintf(text + length, "%u,", word_at(transfer, i));
		while (++i < words && i % WORDS_A_LINE);
		rig_event("spi", "'words':[%.*s],'bits':%u,'mode':%u,'hz':%u", length - 1, text,
			  transfer->bits_per_word, (unsigned int)(spi->mode & (SPI_CPOL | SPI_CPHA)),
			  transfer->speed_hz);
	}
	return 0;
}

static int rig_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller = devm_spi_alloc_host(&pdev->dev, 0);

	if (!controller)
		return -ENOMEM;
	controller->dev.of_node = pdev->dev.of_node;
	controller->bus_num = -1;
	controller->num_chipselect = 2;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_MASK(8) | (nine_bits ? SPI_BPW_MASK(9) | SPI_BPW_MASK(16) : 0);
	controller->transfer_one = transfer_one;
	return devm_spi_register_controller(&pdev->dev, controller);
}

static const struct of_device_id matches[] = { { .compatible = "panelkit,rig-spi" }, { } };

static struct platform_driver rig_spi = {
	.probe = rig_spi_probe,
	.driver = { .name = "rig-spi", .of_match_table = matches },
};
module_platform_driver(rig_spi);

MODULE_DESCRIPTION("An SPI controller that logs its transfers");
MODULE_LICENSE("Dual MIT/GPL");
