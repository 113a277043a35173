// SPDX-License-Identifier: MIT
/* An I2C bus that the device tree can put chips on. Every write succeeds, and every read gives zeros. */
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (int index = 0; index < count; index++)
		if (messages[index].flags & I2C_M_RD)
			memset(messages[index].buf, 0, messages[index].len);
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = { .xfer = transfer, .functionality = functionality };

static int rig_i2c_probe(struct platform_device *pdev)
{
	struct i2c_adapter *adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;
	strscpy(adapter->name, "rig-i2c", sizeof(adapter->name));
	adapter->algo = &algorithm;
	adapter->dev.parent = &pdev->dev;
	adapter->dev.of_node = pdev->dev.of_node;
	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

static const struct of_device_id matches[] = { { .compatible = "panelkit,rig-i2c" }, { } };

static struct platform_driver rig_i2c = {
	.probe = rig_i2c_probe,
	.driver = { .name = "rig-i2c", .of_match_table = matches },
};
module_platform_driver(rig_i2c);

MODULE_DESCRIPTION("An I2C bus for chips in the device tree");
MODULE_LICENSE("Dual MIT/GPL");
