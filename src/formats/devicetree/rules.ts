import { declareRules } from '../../panel/rules.ts'

export const DT_RULES = declareRules(
  { title: 'Reading device trees', see: 'device-tree.md' },
  {
    'dt-needs-preprocessor': {
      severity: 'error',
      cause:
        'A needed value is a macro that is not defined, is under an `#if` that is not settled, or is in an include that was not followed.',
      fix: 'Pass `--define` or `--undefine`, or read a DTB.',
    },
    'dt-includes': {
      severity: 'warning',
      cause: 'An included file was not followed, and it may add to the panel.',
      fix: 'Put the file beside the source, or read a DTB.',
    },
    'dt-repaired': {
      severity: 'warning',
      cause: 'panelkit repaired copy-and-paste damage.',
      fix: 'Compare the result with the original file.',
    },
    'dt-incomplete-timing': {
      severity: ['error', 'warning'],
      cause:
        "A timing lacks one of its nine figures, so the kernel would refuse it. It is a warning if a vendor's panel has commands but no timing in this source.",
      fix: 'Add the figure, or supply the include that has it.',
    },
    'dt-bad-value': {
      severity: 'error',
      cause: 'A value has the wrong type or the wrong number of cells.',
      fix: 'Fix the line that the message names.',
    },
    'dt-ignored-property': {
      severity: 'warning',
      cause:
        "A timing property is misspelt, is empty or is a vendor's own; the size lacks its width or height; or a vendor's setting cannot be used.",
      fix: 'Fix the property, or use `--set`.',
    },
    'dt-dangling-phandle': {
      severity: ['warning', 'info'],
      cause:
        '`native-mode` names no timing of its list, or another reference leads to no node. If the source is only part of a tree and the label is defined elsewhere, this is only a note.',
      fix: 'Fix the reference, or read the whole DTB.',
    },
    'dt-unknown-bus-format': {
      severity: 'warning',
      cause: 'panelkit does not know the mapping or format by that name.',
      fix: 'Pass `--set busFormat=NAME`, or `--set spi.format=NAME` for a DBI panel.',
    },
    'dt-unread-property': {
      severity: 'warning',
      cause: 'The node has properties that have no effect on the descriptor, and are not known to be harmless.',
      fix: 'Fix a misspelt name. If the others matter, carry them over by hand.',
    },
    'dt-disabled': {
      severity: 'info',
      cause: 'The node, or one above it, is `disabled`.',
      fix: 'Check that it is the panel that you mean.',
    },
    'dt-too-many-timings': {
      severity: 'warning',
      cause: 'A list has more than 256 timings.',
      fix: 'Shorten the list.',
    },
    'dt-several-blobs': {
      severity: ['info', 'warning'],
      cause: 'The file holds several DTBs. This is a warning if one of them is left out.',
      fix: 'Pass `--panel N:NAME`, or run the command in the message.',
    },
    'dt-links-assumed': {
      severity: 'warning',
      cause:
        '`gen dts` was not given the number of LVDS links, or a Qualcomm panel has two DSI links by its name alone, or by only some of its properties.',
      fix: 'For LVDS, pass `--set links=1` or `--set links=2`. If the Qualcomm panel has one link, add `qcom,dsi-ctrl-num = <0>` to its node.',
    },
    'dt-broken-sequence': {
      severity: 'error',
      cause: 'A record overruns its property. The message gives its offset in bytes.',
      fix: 'Fix its length, or that of a record before it.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-unsupported': {
      severity: 'warning',
      cause:
        'The panel needs something that a descriptor cannot hold. If only an extra timing needs it, that timing is left out. Dynamic frame rates are left out too.',
      fix: 'Remove the list with an empty value, `--set dsi.unsupported=`, and finish the driver by hand.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-no-supplies': {
      severity: 'warning',
      cause: 'The table of supplies is in another file.',
      fix: 'Read the whole DTB, or write `dsi.supplies`.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-borrowed-compatible': {
      severity: 'warning',
      cause:
        "A compatible stands in front of `simple-panel-dsi`, and such trees often keep another panel's name there.",
      fix: 'Pass `--set compatible=VENDOR,MODEL`.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-border': {
      severity: 'warning',
      cause: 'A Qualcomm timing has a border, which was added to the blanking.',
      fix: 'If the panel needs it as picture, add it to the active area instead.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-pps-replaced': {
      severity: 'warning',
      cause:
        'A PPS among the commands disagrees with the `qcom,mdss-dsc-*` properties. The driver follows the properties.',
      fix: 'None is needed, unless the properties are wrong.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-timing-commands': {
      severity: 'warning',
      cause: 'A mode is started with the shared commands and then its `timing-switch-command`.',
      fix: 'If the mode does not work, remove it or edit `dsi.modeCommands`.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-packet-dropped': {
      severity: 'warning',
      cause: 'A sequence has reads, or null or empty packets. They are left out.',
      fix: 'None is needed, unless the panel needs them.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-unread-commands': {
      severity: 'warning',
      cause:
        "The node has commands or waits that were not read, or the tree has Rockchip's older `rockchip,cmd` nodes.",
      fix: 'Copy what the panel needs into the descriptor.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-unread-wiring': {
      severity: 'warning',
      cause: 'The node has supplies, pins or power settings that were not read.',
      fix: 'Add them to `dsi.supplies`. Describe a pin that switches a rail as a `regulator-fixed`.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-unknown-flags': {
      severity: 'warning',
      cause: '`dsi,flags` has bits above 12.',
      fix: "See what the vendor's host does with them.",
      see: 'dsi-vendor-trees.md',
    },
    'dt-brightness-order': {
      severity: 'warning',
      cause: 'Brightness has more than 8 bits, and the tree does not give their order.',
      fix: 'If the brightness jumps up and down as you dim, set `dsi.brightnessLsbFirst` as the message says.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-reset-polarity': {
      severity: 'warning',
      cause: "The vendor's driver writes 1 to release the reset, and a mainline driver writes 1 to assert it.",
      fix: 'Give `reset-gpios` the polarity that the message names.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-pin-as-supply': {
      severity: 'warning',
      cause: "The vendor's driver switches a rail by a pin.",
      fix: 'Describe the pin as a `regulator-fixed`.',
      see: 'dsi-vendor-trees.md',
    },
    'dt-extern-missing': {
      severity: 'error',
      cause: 'The commands that `extern_init` names are not in the tree.',
      fix: 'Pass them with `--commands`.',
      see: 'dsi-vendor-trees.md',
    },
  },
)

export const DT_WRITER_RULES = declareRules(
  { title: 'Writing device trees', see: 'device-tree.md' },
  {
    'dt-generic-delays': {
      severity: ['warning', 'info'],
      cause:
        'A generic node drops the delays that the message names. It is only a note if the descriptor has no delays.',
      fix: "Use `panelkit patch`, or put the delays in the regulator's and the controller's nodes.",
    },
    'dt-generic-loss': {
      severity: 'warning',
      cause: 'A generic node cannot hold a second mode, a rare flag or, for DPI, the bus format and bpc.',
      fix: 'If they matter, use `panelkit patch`.',
    },
    'dt-generic-binding': {
      severity: ['info', 'warning'],
      cause:
        'The driver takes the node, but `dtbs_check` will not (a note); or the node needs a kernel newer than 6.12 (a warning).',
      fix: 'Add the compatible to `panel-lvds.yaml`. Two links need a binding of their own.',
    },
    'dt-dual-link': {
      severity: 'warning',
      cause: 'The kernel does not read the dual-link properties of the ports.',
      fix: "Set the controller's own property, such as `fsl,dual-channel`.",
    },
    'dt-no-backlight': {
      severity: 'warning',
      cause: 'The PWM frequency is not known, or the panel takes no PWM.',
      fix: 'Pass `--set backlight.pwmFrequency.typ=HZ`, or `--backlight LABEL`.',
    },
    'dt-pwm-duty': {
      severity: 'warning',
      cause: 'The minimum duty cycle is not known, or the maximum is below 100%.',
      fix: 'Pass `--set backlight.pwmDuty.min=PERCENT`, or limit the level in user space.',
    },
    'dt-backlight-order': {
      severity: 'warning',
      cause:
        '`pwm-backlight` starts the PWM before it switches its supply, and the datasheet wants the reverse; or the kernel cannot wait between the PWM and the enable line.',
      fix: 'Mark that regulator `regulator-always-on`, and use the enable line.',
    },
    'dt-unwired-pin': {
      severity: 'warning',
      cause: "`gen dts` was not given the line of one of the panel's pins.",
      fix: 'Pass `--reset-gpio`, `--enable-gpio` or `--pin-gpio`.',
      see: 'dsi-driver.md',
    },
    'dt-bridge': {
      severity: 'warning',
      cause:
        "The bridge's address, one of its pins or the panel's compatible was not given, or its supplies need care.",
      fix: 'Do what the message says.',
      see: 'check.md#hosts-and-bridges',
    },
    'dt-spi-assumed': {
      severity: 'warning',
      cause: "An SPI panel's mode, highest clock or size is not known.",
      fix: 'Pass the `--set` flags that the message gives.',
      see: 'spi.md',
    },
    'dt-dual-dsi': {
      severity: 'warning',
      cause: "The two hosts must be paired, and each vendor's binding does that in its own way.",
      fix: "Add your host's properties to the overlay.",
      see: 'dsi-driver.md',
    },
  },
)
