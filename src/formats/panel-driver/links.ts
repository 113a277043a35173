// The parts of probe and remove that set up the DSI links and attach to their hosts.
import { wrapped } from '../kernel/c-text.ts'
import { flagNames } from '../kernel/target/constants.ts'
import { type Code, cFunction, probeFailure, probePointer, probeStep, when } from './c-code.ts'
import { linkFormat, sliceFlags } from './compression.ts'
import { type Driver, isDual, linksOf } from './driver.ts'

/** The panel's node is a child of the first host, and its second port leads to the other. */
export function secondLinkFunction(driver: Driver): Code {
  if (!isDual(driver)) return []
  return cFunction(
    `int ${driver.prefix}_add_link`,
    [`struct ${driver.prefix} *ctx`],
    [
      '\tconst struct mipi_dsi_device_info info = { .type = "second-link" };',
      '\tstruct device *dev = &ctx->dsi[0]->dev;',
      '\tstruct mipi_dsi_host *host;',
      '\tstruct device_node *np;',
    ],
    [
      '\tnp = of_graph_get_remote_node(dev->of_node, 1, -1);',
      '\tif (!np)',
      ...probeFailure('-ENODEV', 'follow port@1'),
    ],
    [
      '\thost = of_find_mipi_dsi_host_by_node(np);',
      '\tof_node_put(np);',
      '\tif (!host)',
      ...probeFailure('-EPROBE_DEFER', 'find the second DSI host'),
    ],
    probePointer('dsi[1]', 'devm_mipi_dsi_device_register_full', ['dev', 'host', '&info'], 'add the second link'),
    ['\treturn 0;'],
  )
}

/** What the hosts must know before the panel attaches. */
export function linkSettings(driver: Driver): Code[] {
  const { dsi, prefix, target, report } = driver
  const flags = [...flagNames(target, 'MIPI_DSI_', [...new Set(dsi.flags)], { report }), ...sliceFlags(driver)]
  const members = ['lanes', 'format', 'mode_flags', ...when(dsi.dsc, 'dsc')]
  return [
    [`\t${linksOf(driver)[0]} = dsi;`, ...when(needsRemove(driver), '\tmipi_dsi_set_drvdata(dsi, ctx);')],
    dsi.dsc ? probeStep(`${prefix}_init_dsc`, ['&ctx->dsc'], 'set up DSC') : [],
    [
      `\tdsi->lanes = ${dsi.lanes};`,
      `\tdsi->format = MIPI_DSI_FMT_${linkFormat(driver)};`,
      ...wrapped('\tdsi->mode_flags = ', flags, ';', ' |'),
      ...when(dsi.dsc, '\tdsi->dsc = &ctx->dsc;'),
    ],
    when(isDual(driver), `\tret = ${prefix}_add_link(ctx);`, '\tif (ret)', '\t\treturn ret;'),
    when(isDual(driver), ...members.map((member) => `\tctx->dsi[1]->${member} = dsi->${member};`)),
  ]
}

/** Where the kernel undoes all of probe by itself, the driver has no remove. */
export const needsRemove = ({ target }: Driver): boolean =>
  !target.has('devm_drm_panel_add') || !target.has('devm_mipi_dsi_attach')

/** The end of probe. */
export function attachment(driver: Driver): Code[] {
  const links = isDual(driver) ? linksOf(driver) : ['dsi']
  const what = (index: number) => `attach to ${index > 0 ? 'the second ' : ''}DSI host`
  if (!needsRemove(driver)) {
    return [
      probeStep('devm_drm_panel_add', ['dev', '&ctx->panel'], 'add the panel'),
      ...links.map((link, index) => probeStep('devm_mipi_dsi_attach', ['dev', link], what(index))),
    ]
  }
  return [
    ['\tdrm_panel_add(&ctx->panel);'],
    ...links.map((link, index) => [
      isDual(driver) ? `\tret = devm_mipi_dsi_attach(dev, ${link});` : '\tret = mipi_dsi_attach(dsi);',
      '\tif (ret < 0) {',
      '\t\tdrm_panel_remove(&ctx->panel);',
      ...probeFailure('ret', what(index)),
      '\t}',
    ]),
  ]
}

export function removeFunction(driver: Driver): Code {
  if (!needsRemove(driver)) return []
  const { prefix, target } = driver
  const returnsInt = !target.has('void mipi_dsi_driver.remove')
  const detaches = !isDual(driver)
  return cFunction(
    `${returnsInt ? 'int' : 'void'} ${prefix}_remove`,
    ['struct mipi_dsi_device *dsi'],
    [`\tstruct ${prefix} *ctx = mipi_dsi_get_drvdata(dsi);`, ...when(detaches, '\tint ret;')],
    when(
      detaches,
      '\tret = mipi_dsi_detach(dsi);',
      '\tif (ret < 0)',
      '\t\tdev_err(&dsi->dev, "Failed to detach from DSI host: %d\\n", ret);',
    ),
    ['\tdrm_panel_remove(&ctx->panel);'],
    when(returnsInt, '\treturn 0;'),
  )
}
