import { toKernelEntries } from '../formats/kernel/write.ts'
import { controlBusOf } from '../panel/control.ts'
import { defineFormat, type FormatOptions } from './format.ts'

export const ENTRY_OPTIONS = {
  timing: {
    help: "write a display_timing with the datasheet's min / typ / max, which a device tree can override",
    page: { label: 'display_timing with ranges' },
  },
  'override-edid-mode': { help: "eDP: make the driver use the panel's preferred mode in place of its EDID's" },
} as const satisfies FormatOptions

export const format = defineFormat({
  description:
    'Writes the structs and the table row for panel-simple (LVDS, DPI, DSI) or panel-edp. With --force, it leaves out any field whose value is missing.',
  options: ENTRY_OPTIONS,
  examples: [
    'panelkit gen kernel auo,b089aw01-v2',
    'panelkit gen kernel auo,b089aw01-v2 --timing --linux 5.10',
    'panelkit gen kernel edid.bin --set connector=edp --set delay.hpdAbsent=200 --set delay.unprepare=500 --set delay.enable=50',
    'panelkit gen kernel linux/drivers/gpu/drm/panel/panel-simple.c --all --force',
  ],
  forKernel: true,
  page: {
    label: 'Kernel entry',
    fileName: (stem) => `${stem}-entry.c`,
    isFor: (panel) => controlBusOf(panel) !== 'spi',
  },
  writeAll: (readings, { timing, 'override-edid-mode': overrideEdidMode }, { target, force, report }) =>
    toKernelEntries(readings, { target, timing, force, overrideEdidMode, report }),
})
