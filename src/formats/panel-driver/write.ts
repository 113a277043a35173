// A drm_panel driver for one DSI panel, or one RGB panel that is started over SPI.
import { controlBusOf, controlOf } from '../../panel/control.ts'
import { dimsByDcs } from '../../panel/dsi/brightness.ts'
import type { Question } from '../../panel/evidence.ts'
import type { ReportOptions } from '../../panel/finding.ts'
import { preferredFirst, sameSignal } from '../../panel/mode.ts'
import { openDelays } from '../../panel/open-delays.ts'
import type { Panel } from '../../panel/panel.ts'
import { parseAuthor } from '../../support/author.ts'
import { cString, structLines } from '../kernel/c-text.ts'
import { delayFixme, openDelayFindings } from '../kernel/delay-fixme.ts'
import { DEFAULT_TARGET, type TargetOptions } from '../kernel/target/target.ts'
import { backlightFunctions } from './backlight.ts'
import { blocks, type Code, when } from './c-code.ts'
import { compressionFunction } from './compression.ts'
import { type Driver, isDual, isOnSpi, remembering } from './driver.ts'
import { driverRemarks, requireDriverFacts } from './facts.ts'
import { kernelRemarks, requireKernelSupport } from './kernel-support.ts'
import { lifeCycle } from './life-cycle.ts'
import { needsRemove, removeFunction, secondLinkFunction } from './links.ts'
import { connectorFunctions, modeTable, usesFixedModeHelper } from './modes.ts'
import { driverKind, driverNames, driverTitle, isPlaceholder } from './names.ts'
import { driverStruct, probeFunction } from './probe.ts'
import { followsMode } from './sequences.ts'
import { spiIdTable, spiNeedsRemove, spiRemoveFunction } from './spi-bus.ts'
import { requireSpiDriverFacts } from './spi-facts.ts'
import { supplyGroups } from './supplies.ts'

/** `target` is the kernel to write for, and `report` receives what the driver leaves out or assumes. */
export interface PanelDriverSourceOptions extends ReportOptions, TargetOptions {
  /** `Name <address>`, for the copyright line and MODULE_AUTHOR. */
  author?: string
  /** Its year goes into the copyright line. The default is now. */
  date?: Date
  /** The reading's open questions. Each that is about a delay becomes a FIXME. */
  questions?: readonly Question[]
}

function credits(author: string | undefined, date = new Date()): { copyright: Code; macro: Code } {
  if (author === undefined) return { copyright: [], macro: [] }
  const { name, address } = parseAuthor(author)
  const text = `${name} <${address}>`
  // A star could end the comment, or start another.
  const copyright = ` * Copyright (c) ${date.getFullYear()} ${text.replaceAll('*', '')}`
  return { copyright: [' *', copyright], macro: [`MODULE_AUTHOR(${cString(text)});`] }
}

/** The headers for what `body` uses. */
function includes(driver: Driver, body: string): Code {
  const { target } = driver
  const group = (...headers: unknown[]) => headers.flatMap((name) => (name ? `#include <${name}.h>` : []))
  return blocks(
    group(
      dimsByDcs(driver.panel) && 'linux/backlight',
      (body.includes('msleep(') || body.includes('usleep_range(')) && 'linux/delay',
      body.includes('gpiod_') && 'linux/gpio/consumer',
      ...when(isOnSpi(driver), 'linux/media-bus-format'),
      // Newer kernels declare each bus's ids in that bus's own header.
      !target.has('linux/device-id/of.h') && 'linux/mod_devicetable',
      'linux/module',
      isDual(driver) && 'linux/of',
      isDual(driver) && 'linux/of_graph',
      'linux/regulator/consumer',
      ...when(isOnSpi(driver), 'linux/spi/spi'),
      body.includes('swab16(') && 'linux/swab',
    ),
    group(body.includes('MIPI_DCS_') && 'video/mipi_display'),
    group(
      driver.dsi.dsc && 'drm/display/drm_dsc',
      driver.dsi.dsc && 'drm/display/drm_dsc_helper',
      'drm/drm_connector',
      followsMode(driver) && 'drm/drm_crtc',
      isOnSpi(driver) ? 'drm/drm_mipi_dbi' : 'drm/drm_mipi_dsi',
      'drm/drm_modes',
      target.has('drm_of_get_panel_orientation') && 'drm/drm_of',
      'drm/drm_panel',
      usesFixedModeHelper(driver) && 'drm/drm_probe_helper',
    ),
  )
}

function registration(driver: Driver, compatible: string, module: string): Code {
  const { prefix } = driver
  const onSpi = isOnSpi(driver)
  const type = onSpi ? 'spi_driver' : 'mipi_dsi_driver'
  return blocks(
    [
      `static const struct of_device_id ${prefix}_of_match[] = {`,
      ...when(isPlaceholder(compatible), '\t/* FIXME: this is a placeholder; name the panel as "vendor,model" */'),
      `\t{ .compatible = ${cString(compatible)} },`,
      '\t{ /* sentinel */ }',
      '};',
      `MODULE_DEVICE_TABLE(of, ${prefix}_of_match);`,
    ],
    onSpi ? spiIdTable(driver, compatible) : [],
    [
      `static struct ${type} ${prefix}_driver = {`,
      `\t.probe = ${prefix}_probe,`,
      ...when(onSpi ? spiNeedsRemove(driver) : needsRemove(driver), `\t.remove = ${prefix}_remove,`),
      ...when(onSpi, `\t.id_table = ${prefix}_ids,`),
      '\t.driver = {',
      `\t\t.name = "${module}",`,
      `\t\t.of_match_table = ${prefix}_of_match,`,
      '\t},',
      '};',
      `module_${type}(${prefix}_driver);`,
    ],
  )
}

/**
 * The C source of a `drm_panel` driver for a DSI panel, or for a DPI panel that is started over SPI. Throws
 * `unsupported` while `dsi.unsupported` or `spi.unsupported` lists anything, or if the target kernel cannot run the panel.
 */
export function toPanelDriver(
  panel: Panel,
  { report, target = DEFAULT_TARGET, author, date, questions }: PanelDriverSourceOptions = {},
): string {
  const compatible = controlBusOf(panel) === 'spi' ? requireSpiDriverFacts(panel) : requireDriverFacts(panel)
  const { prefix, module } = driverNames(compatible)
  const modes = preferredFirst(panel).filter(
    (mode, index, all) => all.findIndex((other) => sameSignal(mode, other)) === index,
  )
  const driver: Driver = { panel, dsi: controlOf(panel) ?? {}, modes, prefix, target: remembering(target), report }
  requireKernelSupport(driver)
  const { copyright, macro } = credits(author, date)
  const open = openDelays(panel, questions)
  for (const finding of [...driverRemarks(panel), ...kernelRemarks(driver), ...openDelayFindings(panel, open)])
    report?.(finding)
  const supplies = supplyGroups(driver)
  const [power, connector] = [lifeCycle(driver, supplies), connectorFunctions(driver)]
  const funcs = [...power.funcs, ...connector.funcs].map((name) => [name, `${prefix}_${name}`])
  const description = `DRM driver for the ${driverTitle(panel)} ${driverKind(panel)} panel`
  const body = blocks(
    driverStruct(driver, supplies),
    modeTable(driver),
    delayFixme(panel, open),
    power.code,
    connector.code,
    structLines('drm_panel_funcs', `${prefix}_panel_funcs`, Object.fromEntries(funcs)),
    dimsByDcs(panel) ? backlightFunctions(driver) : [],
    compressionFunction(driver),
    secondLinkFunction(driver),
    probeFunction(driver, supplies),
    isOnSpi(driver) ? spiRemoveFunction(driver) : removeFunction(driver),
    registration(driver, compatible, module),
    [...macro, `MODULE_DESCRIPTION("${description}");`, 'MODULE_LICENSE("GPL");'],
  ).join('\n')
  const head = ['// SPDX-License-Identifier: GPL-2.0-only', '/*', ` * ${description}`, ...copyright, ' */']
  return `${blocks(head, includes(driver, body)).join('\n')}\n\n${body}\n`
}
