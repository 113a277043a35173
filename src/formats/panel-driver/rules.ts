import { declareRules } from '../../panel/rules.ts'

export const DRIVER_RULES = declareRules(
  { title: 'Writing drivers', see: 'dsi-driver.md' },
  {
    'driver-not-needed': {
      severity: 'info',
      cause: 'The panel has no commands or reset.',
      fix: 'Use `gen kernel`.',
    },
    'driver-packet-type': {
      severity: 'info',
      cause: "The tree sends one or two bytes as a long packet, and the kernel's helpers send a short one.",
      fix: 'None is needed, unless the panel accepts only the long packet.',
    },
    'driver-delay-dropped': {
      severity: 'warning',
      cause: 'The descriptor has a delay that only panel-edp has.',
      fix: 'Remove it.',
    },
    'driver-brightness-assumed': {
      severity: 'warning',
      cause: 'The highest brightness code is not given.',
      fix: 'Pass `--set backlight.brightness.max=N`.',
    },
    'driver-reset-pulse': {
      severity: 'warning',
      cause: 'No time passes while the powered panel is held in reset.',
      fix: "Set `dsi.reset` or `spi.reset` to the datasheet's times.",
    },
    'driver-short-wait': {
      severity: 'warning',
      cause: 'A wait after a reset, sleep in or sleep out is shorter than DCS requires, or than many panels need.',
      fix: "Add the wait that the message gives, unless the panel's datasheet asks for less.",
    },
    'driver-placeholder': {
      severity: 'warning',
      cause: 'The source gives no compatible, and the driver was forced.',
      fix: 'Pass `--set compatible=VENDOR,MODEL`.',
    },
    'driver-dsc-slices': {
      severity: 'warning',
      cause: 'The vendor sends several slices in a packet, and the kernel will send one.',
      fix: 'If the picture is garbled, use a newer kernel.',
    },
    'driver-format-replaced': {
      severity: 'warning',
      cause: 'The kernel has no `RGB101010`.',
      fix: 'Check that the host takes 10-bit DSC, or use a newer kernel.',
    },
    'driver-host-order': {
      severity: 'warning',
      cause: 'The kernel cannot start the host before the panel is prepared.',
      fix: 'If the commands time out, move them from `dsi.on` to `dsi.postOn`.',
    },
  },
)
