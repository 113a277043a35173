// The commits for a DSI or SPI panel with a driver of its own: its binding, then the driver with its Kconfig and Makefile.
import { PanelkitError } from '../../panel/errors.ts'
import type { ReportOptions } from '../../panel/finding.ts'
import type { Panel } from '../../panel/panel.ts'
import { parseAuthor } from '../../support/author.ts'
import type { KernelTarget } from '../kernel/target/target.ts'
import { BINDING_FOLDER, DRIVER_FOLDER } from '../kernel/tree-layout.ts'
import { driverKind, driverNames, driverTitle } from '../panel-driver/names.ts'
import { toPanelDriver } from '../panel-driver/write.ts'
import { commitVendorPrefix, documentingBinding } from './bindings.ts'
import type { MailOptions } from './mailbox.ts'
import { driverBinding } from './own-binding.ts'
import { PATCH_RULES } from './rules.ts'
import { panelKind } from './wording.ts'
import { sortedIndex, unknownLayout, type WorkingTree } from './working-tree.ts'

const KCONFIG = `${DRIVER_FOLDER}/Kconfig`
const MAKEFILE = `${DRIVER_FOLDER}/Makefile`
const MAINTAINERS = 'MAINTAINERS'
const PANEL_LIST = 'dri-devel@lists.freedesktop.org'

/** The file with `lines` added above the line that follows `key` in order. `pattern` finds the keys. */
function withSorted(tree: WorkingTree, path: string, pattern: RegExp, key: string, lines: string[], end?: RegExp) {
  const all = tree.read(path).split('\n')
  const keyed = all.flatMap(
    (line, index) =>
      pattern
        .exec(line)
        ?.slice(1, 2)
        .map((key) => ({ key, index })) ?? [],
  )
  const last = keyed.at(-1)
  if (!last) throw unknownLayout(path, 'list of panel drivers')
  const keys = keyed.map(({ key }) => key)
  const next = keyed[sortedIndex(keys, key)]
  if (next) return tree.withLines(path, { after: next.index, lines })
  const after = end ? all.findIndex((line, index) => index > last.index && end.test(line)) : last.index + 1
  if (after < 0) throw unknownLayout(path, 'end of the list of panel drivers')
  // An entry of several lines ends with a blank one, which at the end of the list goes first.
  return tree.withLines(path, { after, lines: lines.at(-1) === '' ? ['', ...lines.slice(0, -1)] : lines })
}

/** The options that build the helpers which `source` calls. */
function selections(source: string, target: KernelTarget): string[] {
  const dsc = target.has('DRM_DISPLAY_DSC_HELPER') ? 'DRM_DISPLAY_DSC_HELPER' : 'DRM_DISPLAY_DP_HELPER'
  return [
    ...(source.includes('<drm/display/drm_dsc_helper.h>') ? [dsc, 'DRM_DISPLAY_HELPER'] : []),
    ...(source.includes('<drm/drm_probe_helper.h>') ? ['DRM_KMS_HELPER'] : []),
    ...(source.includes('<drm/drm_mipi_dbi.h>') ? ['DRM_MIPI_DBI'] : []),
  ]
}

function kconfigEntry(panel: Panel, config: string, module: string, selected: readonly string[]): string[] {
  return [
    `config ${config}`,
    `\ttristate "${driverTitle(panel)} ${driverKind(panel)} panel"`,
    ...['OF', panel.spi ? 'SPI' : 'DRM_MIPI_DSI', 'BACKLIGHT_CLASS_DEVICE'].map((option) => `\tdepends on ${option}`),
    ...selected.map((option) => `\tselect ${option}`),
    '\thelp',
    `\t  Say Y here to support the ${driverTitle(panel)}`,
    `\t  ${panelKind(panel)}.`,
    '',
    '\t  To compile this driver as a module, choose M here: the module',
    `\t  will be called ${module}.`,
    '',
  ]
}

export function commitDriver(tree: WorkingTree, panel: Panel, options: ReportOptions & MailOptions): void {
  const source = toPanelDriver(panel, { ...options, target: tree.target })
  const { compatible = '' } = panel
  const { module, config } = driverNames(compatible)
  const title = driverTitle(panel)
  const driverPath = `${DRIVER_FOLDER}/${module}.c`
  const bindingPath = `${BINDING_FOLDER}/${compatible.replaceAll('/', '-')}.yaml`
  const documented = documentingBinding(tree, compatible, options)
  const taken = tree.read(KCONFIG).includes(`config ${config}\n`)
    ? config
    : [driverPath, ...(documented ? [] : [bindingPath])].find((path) => tree.has(path))
  if (taken) throw new PanelkitError('refused', `no patch was written: the tree already has ${taken}`)

  const author = options.author === undefined ? undefined : parseAuthor(options.author)
  const maintainer = author && `${author.name} <${author.address}>`
  const heading = `DRM DRIVER FOR ${title.toUpperCase()} PANELS`
  /** The author maintains the new files. The first of them brings the entry, and the second joins it. */
  const maintained = (path: string): Record<string, string> => {
    if (!maintainer || !tree.has(MAINTAINERS)) return {}
    const lines = tree.read(MAINTAINERS).split('\n')
    const start = lines.indexOf(heading)
    const entry = [heading, `M:\t${maintainer}`, 'S:\tMaintained', `F:\t${path}`, '']
    return {
      [MAINTAINERS]:
        start < 0
          ? withSorted(tree, MAINTAINERS, /^(DRM DRIVER FOR .*)/, heading, entry, /^$/)
          : tree.withLines(MAINTAINERS, { after: lines.indexOf('', start), lines: [`F:\t${path}`] }),
    }
  }

  commitVendorPrefix(tree, panel)
  if (!documented) {
    if (!maintainer) {
      const message = `with no author, the binding names ${PANEL_LIST} as its maintainer, and MAINTAINERS is left alone`
      options.report?.(PATCH_RULES.finding('patch-binding', message))
    }
    tree.commit(`dt-bindings: display: panel: Add ${title}`, [`Document the ${title} ${panelKind(panel)}.`], {
      [bindingPath]: driverBinding(panel, bindingPath, maintainer ?? PANEL_LIST, tree.target),
      ...maintained(bindingPath),
    })
  }
  tree.commit(`drm/panel: Add driver for ${title}`, [`Add a driver for the ${title} ${panelKind(panel)}.`], {
    ...maintained(driverPath),
    [KCONFIG]: withSorted(
      tree,
      KCONFIG,
      /^config (DRM_PANEL_\w+)/,
      config,
      kconfigEntry(panel, config, module, selections(source, tree.target)),
      /^endmenu/,
    ),
    [MAKEFILE]: withSorted(tree, MAKEFILE, /^obj-\$\(CONFIG_(\w+)/, config, [`obj-$(CONFIG_${config}) += ${module}.o`]),
    [driverPath]: source,
  })
}
