import { declareRules } from '../panel/rules.ts'

export const EMULATOR_RULES = declareRules(
  { title: 'The emulator', see: 'simulate.md' },
  {
    'interval-too-short': {
      severity: 'error',
      cause: 'An interval of the power sequence is shorter than the datasheet allows.',
      fix: 'Set the delay that the message names.',
    },
    'interval-too-long': {
      severity: 'error',
      cause:
        'An interval of the power sequence is longer than the datasheet allows, or the edge that should end it did not come in time.',
      fix: 'Set the delay that the message names.',
    },
    'video-without-supply': {
      severity: 'error',
      cause: 'The video is on while the supply is off.',
      fix: 'Switch on the supply, the video and then the backlight. Switch off in reverse.',
    },
    'backlight-without-supply': {
      severity: 'error',
      cause: 'The backlight is on while the supply is off.',
      fix: 'Switch on the supply, the video and then the backlight. Switch off in reverse.',
    },
    'backlight-without-video': {
      severity: 'error',
      cause: 'The backlight is on while the video is off.',
      fix: 'Switch on the supply, the video and then the backlight. Switch off in reverse.',
    },
    'led-order': {
      severity: 'error',
      cause: "The LED lines break the datasheet's order.",
      fix: 'Switch on the LED supply, the PWM and then the enable. Switch off in reverse.',
    },
    'video-before-hpd': {
      severity: 'error',
      cause: 'eDP video starts before HPD, and before the longest wait for HPD is over.',
      fix: 'Wire HPD, or raise `delay.hpdAbsent`.',
    },
    'hpd-timeout': {
      severity: ['error', 'warning'],
      cause: 'HPD did not rise in time. This is a warning if the scenario held it low.',
      fix: 'Raise `delay.hpdAbsent`.',
    },
    'call-failed': {
      severity: ['warning', 'error'],
      cause:
        'A call of the driver failed. It is a warning if the scenario made the regulator fail, in this call or an earlier one.',
      fix: 'None is needed for the warning. The kernel too leaves the panel off until the driver is reloaded.',
    },
    'video-outside-limits': {
      severity: ['error', 'warning'],
      cause:
        "The mode breaks `limits`, or has another resolution. This is a warning if the panel's own EDID lists the mode, or gives the only limit.",
      fix: 'Send another mode.',
    },
    'pwm-frequency': {
      severity: ['error', 'warning'],
      cause: "The PWM frequency is outside the backlight's ratings. This is a warning if there are no ratings.",
      fix: 'Change the PWM period.',
    },
    'pwm-duty': {
      severity: ['error', 'warning'],
      cause: "The PWM duty is outside the backlight's ratings. This is a warning if there are no ratings.",
      fix: 'Change the lowest or the highest level.',
    },
    'ramp-out-of-range': {
      severity: 'error',
      cause: "`--rise` or `--fall` is outside the datasheet's limits.",
      fix: "Change the slew rate of the board's switch.",
    },
    'supply-ramp': {
      severity: 'warning',
      cause:
        "The interval is within its limits for only some of the allowed ramps, and no delay works for all of them. An eDP off time also gets this warning, because the kernel's entries leave the ramp out of it.",
      fix: "Give your board's ramp, or set the delay that the message names.",
    },
    'driver-limit': {
      severity: 'warning',
      cause: "The kernel's driver has no delay that controls the interval.",
      fix: "No value in the descriptor changes this. Ask the panel's maker whether it matters, or give the panel its own driver.",
    },
    'call-order': {
      severity: 'warning',
      cause: 'The `random` scenario made a call late or out of order, and the driver does not guard against that.',
      fix: 'None is needed. Nothing in the descriptor is wrong.',
    },
    'nothing-judged': {
      severity: 'warning',
      cause: 'There is no power sequence, or none of its intervals occurred.',
      fix: 'Add `powerSequence`, or capture a whole cycle.',
    },
    'capture-incomplete': {
      severity: 'warning',
      cause: '`vdd`, `video` or `backlight` has no channel, or a signal is sometimes `x` or `z`.',
      fix: 'Name the channel with `--map SIGNAL=CHANNEL`.',
    },
    'inferred-sequence': {
      severity: 'info',
      cause: 'The meaning or a figure of some rows of the power sequence is inferred.',
      fix: "Compare those rows with the datasheet's diagram.",
    },
  },
)

export const DSI_EMULATOR_RULES = declareRules(
  { title: 'The emulated DSI panel', see: 'dsi.md' },
  {
    'dsi-command-in-reset': {
      severity: 'error',
      cause: 'A command other than `nop` is sent while reset is asserted.',
      fix: 'End `dsi.reset` or `spi.reset` with a `release`.',
    },
    'dsi-command-without-supply': {
      severity: 'error',
      cause: 'A command is sent while the supply is off.',
      fix: 'Prepare the panel first.',
    },
    'dsi-sleep-wait': {
      severity: ['error', 'warning'],
      cause:
        "A command follows sleep in or sleep out by less than 5 ms, or those two commands are less than 120 ms apart. It is a warning if the wait is under 120 ms from sleep out to display on, or from sleep in to reset or supply off, or if the commands may be a vendor's.",
      fix: "Add the wait that the message gives. For a warning, see what the panel's datasheet asks for.",
    },
    'dsi-reset-wait': {
      severity: ['error', 'warning'],
      cause:
        'A command follows a soft reset, or the release of the reset pin, by less than 5 ms. It is only a warning for the pin.',
      fix: 'Wait longer.',
    },
    'dsi-display-off': {
      severity: ['error', 'warning'],
      cause:
        'The backlight comes on without `set_display_on`. It is a warning if a vendor command may have done the same.',
      fix: 'Add that command to `dsi.on` or `spi.on`.',
    },
    'dsi-asleep': {
      severity: ['error', 'warning'],
      cause:
        'The backlight comes on without `exit_sleep_mode`. It is a warning if a vendor command may have done the same.',
      fix: 'Add that command to `dsi.on` or `spi.on`.',
    },
    'dsi-compression-off': {
      severity: ['error', 'warning'],
      cause:
        "The backlight comes on, and a DSC panel has no PPS or is not decompressing. It is a warning in a driver's own code, where a vendor command may do the same.",
      fix: 'Send `pps` and `compression` after any soft reset.',
    },
    'dsi-pixel-format': {
      severity: 'warning',
      cause: '`set_pixel_format` disagrees with `dsi.format`.',
      fix: 'Check both.',
    },
  },
)

export const CODE_EMULATOR_RULES = declareRules(
  { title: "A driver's own code on the emulator", see: 'simulate.md#a-drivers-own-code' },
  {
    'supply-left-on': {
      severity: 'error',
      cause: 'A supply is still enabled when the panel is off, or is enabled more often than it is disabled.',
      fix: 'Disable it on the error path. The DRM core does not call `unprepare` after a `prepare` that has failed.',
    },
    'supply-disabled-twice': {
      severity: 'error',
      cause: 'A supply is disabled more often than it is enabled. The kernel warns of an unbalanced disable.',
      fix: 'Disable it in one place only. If `unprepare` has switched it off, return 0, or the DRM core calls it again.',
    },
    'no-recovery': {
      severity: 'error',
      cause:
        'After one call has failed, the panel does not come up on the next try, although every call then succeeds.',
      fix: 'Let `disable` and `unprepare` finish and return 0. After an error, the DRM core skips the next `enable` or `prepare`.',
    },
    'fault-not-followed': {
      severity: 'error',
      cause: 'After one call has failed, the code would crash, or needs a value that is not known.',
      fix: 'Check the result of that call before the code uses what it gives.',
    },
    'supply-not-switched': {
      severity: 'info',
      cause: 'The driver enables no regulator, so the emulated panel has power throughout.',
      fix: 'None is needed. If a pin switches the supply, check its timing in a capture.',
    },
    'descriptor-simulated': {
      severity: ['warning', 'error'],
      cause:
        "The descriptor that was read from a driver was simulated in place of the driver's code. It is an error if the code could not be run.",
      fix: "Give the driver's own file as SOURCE, without `--commands`, and use `--set` only for the power sequence and the limits.",
    },
  },
)
