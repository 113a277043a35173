// Panels that take their commands over SPI. The rules about steps, which DSI has too, are in dsi.ts.
import { controlBusOf } from '../panel/control.ts'
import { isMissingCommands } from '../panel/dsi/missing-commands.ts'
import { startUpGap } from '../panel/dsi/start-up.ts'
import { setFlags } from '../panel/errors.ts'
import { dbiFrameRate } from '../panel/spi/frame-rate.ts'
import { undoneByMipiDbi } from '../panel/spi/mipi-dbi.ts'
import { pixelFormatFault } from '../panel/spi/registers.ts'
import { SPI_BUS_QUESTION } from '../panel/spi/spi.ts'
import { dbiWindowOf } from '../panel/spi/window.ts'
import { megahertz, rounded } from '../panel/units.ts'
import type { Rule } from './rule.ts'

export const SPI_RULES: Rule[] = [
  {
    name: 'spi-connector',
    topic: 'bus',
    *check({ spi, connector = 'dpi' }) {
      if (!spi || connector === 'dpi' || connector === 'spi') return
      yield [
        'error',
        `the panel has spi, and its connector is ${connector}; pass ${setFlags('connector=dpi')} for RGB lines or ${setFlags('connector=spi')} for a DBI panel, or remove it with ${setFlags('spi=')}`,
      ]
    },
  },
  {
    name: 'spi-bus',
    topic: 'bus',
    *check(panel, _, { node }) {
      // A node's own properties tell its driver. Without the commands, the answer would be of no use.
      if (controlBusOf(panel) === 'spi' && !panel.spi?.bus && !node && !isMissingCommands(panel.spi))
        yield [panel.connector === 'spi' ? 'warning' : 'error', SPI_BUS_QUESTION]
    },
  },
  {
    name: 'spi-no-commands',
    topic: 'bus',
    drivers: ['entry', 'panel-dpi', 'panel-mipi-dbi'],
    *check(panel, _, { node, driver }) {
      const { spi = {}, connector } = panel
      const fix = "give the maker's init code with --commands FILE"
      // A node's commands are in its firmware file, and commands that were not read have a rule of their own.
      if (controlBusOf(panel) !== 'spi' || (node && connector === 'spi') || spi.unreadCommands?.length) return
      if (driver === 'panel-dpi')
        yield ['error', 'the panel is started over SPI, and panel-dpi sends no commands; use "panelkit gen driver"']
      else if (startUpGap(spi) === 'has no start-up commands')
        yield [
          connector === 'spi' ? 'warning' : 'error',
          `the panel is started over SPI and has no start-up commands, so it cannot light; ${fix}`,
        ]
    },
  },
  {
    name: 'dbi-mode',
    topic: 'modes',
    drivers: ['panel-mipi-dbi'],
    *check(_, [mode, second], { node }) {
      if (!mode || node) return
      if (second) yield ['warning', 'panel-mipi-dbi has only one mode; remove the others']
      if (mode.hsyncEnd === mode.hdisplay && mode.vsyncEnd === mode.vdisplay && !mode.flags?.length) return
      const { width, height, xOffset, yOffset } = dbiWindowOf(mode)
      yield [
        'warning',
        `the mode has video timing, which a DBI panel does not use, and its back porches would move the picture to column ${xOffset} and row ${yOffset}; replace it with --set 'modes=[${JSON.stringify({ width, height })}]'`,
      ]
    },
  },
  {
    name: 'dbi-pixel-format',
    topic: 'bus',
    drivers: ['panel-mipi-dbi'],
    *check({ spi }) {
      const fault = pixelFormatFault(spi)
      if (fault) yield [fault.severity, `${fault.text}; ${fault.fix}`]
    },
  },
  {
    name: 'dbi-driver-limit',
    topic: 'bus',
    drivers: ['panel-mipi-dbi'],
    *check(panel) {
      for (const limit of undoneByMipiDbi(panel)) yield ['warning', `panel-mipi-dbi ${limit}`]
    },
  },
  {
    name: 'dbi-frame-rate',
    topic: 'limits',
    *check({ connector, spi }, [mode]) {
      const rate = connector === 'spi' && spi && mode && dbiFrameRate(spi, mode)
      if (!rate) return
      const { maxFrequency = 0, format = 'RGB565', bus } = spi
      yield [
        'info',
        `${bus} SPI at ${megahertz(maxFrequency / 1000)} carries at most ${rounded(rate, 1)} whole frames a second of ${mode.hdisplay} × ${mode.vdisplay} in ${format}`,
      ]
    },
  },
]
