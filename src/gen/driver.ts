import { placeholderFor } from '../formats/panel-driver/names.ts'
import { DRIVER_RULES } from '../formats/panel-driver/rules.ts'
import { toPanelDriver } from '../formats/panel-driver/write.ts'
import { setFlags } from '../panel/errors.ts'
import { defineFormat } from './format.ts'

export const format = defineFormat({
  usage: 'SOURCE [-o FILE | --all -o DIR]',
  description:
    'Writes a drm_panel driver that resets a panel and sends its commands, over DSI or, for an RGB panel, over SPI. "panelkit patch" adds its Kconfig, Makefile and binding.',
  options: { author: { value: '"NAME <ADDRESS>"', help: 'the author, for the copyright line and MODULE_AUTHOR' } },
  examples: [
    'panelkit gen driver vendor.dtb --set compatible=acme,ab123 -o panel-acme-ab123.c',
    'panelkit gen driver vendor.dtb --all -o drivers',
    'panelkit gen driver panel.yaml --linux latest',
  ],
  forKernel: true,
  page: {
    label: 'Driver',
    fileName: (stem) => `panel-${stem}.c`,
    isFor: ({ connector, spi }) => connector === 'dsi' || (connector === 'dpi' && spi !== undefined),
  },
  what: 'without --all -o DIR, the output',
  write: (reading, { author }, { target, force, report }) => {
    const { panel, questions } = reading
    const placeholder = force && !panel.compatible ? placeholderFor(reading) : undefined
    const source = toPanelDriver(placeholder ? { ...panel, compatible: placeholder } : panel, {
      ...{ target, author, questions },
      report: (finding) => report(finding, reading),
    })
    if (placeholder) {
      const message = `the compatible ${placeholder} is a placeholder, marked FIXME; name the panel with ${setFlags('compatible=VENDOR,MODEL')}`
      report(DRIVER_RULES.finding('driver-placeholder', message), reading)
    }
    return source
  },
})
