// Both ends of a DSI panel's links, with what the hosts must know of them.
import type { Dsi } from '../../../panel/dsi/dsi.ts'
import { PanelkitError } from '../../../panel/errors.ts'
import { DT_WRITER_RULES } from '../rules.ts'
import { cells, type Lines, node, ONE_CELL_ADDRESSES, paragraphs, reference } from './dts-text.ts'
import type { DeviceTreeOptions } from './options.ts'

export const DSI_LABELS = { endpoints: ['dsi_out', 'dsi1_out'], phys: ['dsi_phy', 'dsi1_phy'] } as const

/** PHY_TYPE_CPHY of dt-bindings/phy/phy.h. An overlay is compiled without the preprocessor. */
const PHY_TYPE_CPHY = 11

function labelsFor(links: number, option: string, given: readonly string[]): string[] {
  const labels = given.map(reference)
  if (labels.length === links && new Set(labels).size === links) return labels
  const wanted = links === 1 ? `one ${option}` : `two different ${option} labels, that of the first link first`
  throw new PanelkitError('usage', `the panel takes ${wanted}`)
}

function phyNodes({ phy, links = 1 }: Dsi, { phys }: { phys?: readonly string[] }): Lines[] {
  if (phy !== 'cphy') {
    if (phys) throw new PanelkitError('usage', '--phy is for a panel whose dsi.phy is cphy; leave it out')
    return []
  }
  return labelsFor(links, '--phy', phys ?? DSI_LABELS.phys.slice(0, links)).map((label) =>
    node(label, [`phy-type = <${PHY_TYPE_CPHY}>; /* PHY_TYPE_CPHY */`]),
  )
}

/** The panel's ports, and the additions to the hosts' endpoints and PHYs. */
export function dsiGraph(
  dsi: Dsi = {},
  options: DeviceTreeOptions & { phys?: readonly string[] },
): { ports: Lines; backLinks: Lines } {
  const { links = 1, laneMap } = dsi
  const ends = labelsFor(links, '--endpoint', options.endpoints ?? DSI_LABELS.endpoints.slice(0, links)).map(
    (remote, index) => {
      const label = links === 1 ? 'panel_in' : `panel_in_${index}`
      const endpoint = node(`${label}: endpoint`, cells('remote-endpoint', remote))
      return {
        port: links === 1 ? node('port', endpoint) : node(`port@${index}`, cells('reg', index), endpoint),
        backLink: node(remote, [
          ...(laneMap ? cells('data-lanes', ...laneMap) : []),
          ...cells('remote-endpoint', `&${label}`),
        ]),
      }
    },
  )
  if (links === 2) {
    const message =
      "the two DSI hosts must also be paired, as their own binding describes; on Qualcomm's, add qcom,dual-dsi-mode and qcom,sync-dual-dsi to both, and qcom,master-dsi to the first"
    options.report?.(DT_WRITER_RULES.finding('dt-dual-dsi', message))
  }
  const ports = paragraphs(...ends.map(({ port }) => port))
  return {
    ports: links === 1 ? ports : node('ports', ONE_CELL_ADDRESSES, ports),
    backLinks: paragraphs(...ends.map(({ backLink }) => backLink), ...phyNodes(dsi, options)),
  }
}
