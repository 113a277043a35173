// Changes each property of a panel's nodes in turn. See test/support/keys.ts.
import { Budget } from '../../../src/formats/devicetree/parse/budget.ts'
import { parseDtb } from '../../../src/formats/devicetree/parse/dtb.ts'
import { parseDts } from '../../../src/formats/devicetree/parse/dts.ts'
import { readTree } from '../../../src/formats/devicetree/read-panels.ts'
import { looksLikeDtb } from '../../../src/formats/devicetree/recognise.ts'
import { cellsOf, descendants, pathOf, stringsOf, targetOf } from '../../../src/formats/devicetree/tree.ts'
import { QUALCOMM_HARMLESS } from '../../../src/formats/devicetree/vendor/qualcomm/harmless.ts'
import { UNISOC_HARMLESS } from '../../../src/formats/devicetree/vendor/unisoc.ts'
import { LCD_HARMLESS } from '../../../src/formats/fex/harmless.ts'
import { otherNumbers, silentKeys } from '../../support/keys.ts'

const harmless = [...QUALCOMM_HARMLESS, ...UNISOC_HARMLESS, ...LCD_HARMLESS]
/** They name other nodes, so the test changes what they point to instead. */
const GRAPH = ['remote-endpoint']

/** Other values, and last of all none. */
function* otherValues(property) {
  const { bytes } = property
  if (stringsOf(property)?.every((text) => /^[ -~]+$/.test(text))) yield Buffer.from('other\0')
  else if (bytes.length > 0) {
    for (const [index, cell] of (cellsOf(property) ?? []).slice(0, 9).entries())
      for (const number of otherNumbers(cell)) {
        const changed = Buffer.from(bytes)
        changed.writeUInt32BE(number >>> 0, 4 * index)
        yield changed
      }
    yield bytes.length === 4 ? Buffer.concat([bytes, bytes]) : bytes.subarray(0, 4)
  }
  yield undefined
}

function nodesOf(tree, panel, { findings }) {
  const supplies = targetOf(tree, panel, 'qcom,panel-supply-entries')
  const selected = descendants(panel).map((node) => targetOf(tree, node, 'qcom,config-select'))
  const isLeftOut = (node) =>
    findings.some(({ message }) => message.includes(`of ${node.name} is left out`)) ||
    (/^config\d+$/.test(node.name) && !selected.includes(node))
  return [...descendants(panel), ...(supplies?.children.values() ?? [])].filter((node) => !isLeftOut(node))
}

/**
 * Each key of the input's panels that is dropped in silence, with its panel.
 * `isNew` may leave out a key that was already tried for such a panel.
 */
export async function silentTreeKeys(input: Buffer, isNew = (_key: string, _panel) => true): Promise<string[]> {
  const tree = looksLikeDtb(input) ? parseDtb(input) : parseDts(input.toString())
  const readAll = () => readTree({ ...tree, budget: new Budget() }, {})
  const { readings } = readAll()
  const byPath = new Map(descendants(tree.root).map((node) => [pathOf(node), node]))
  const panels = readings.map(({ aliases }) => aliases.map((alias) => byPath.get(alias)).find(Boolean) ?? tree.root)
  const silent: string[] = []
  for (const [index, reading] of readings.entries()) {
    const panel = panels[index]
    // The other panels are set aside, for speed and so that their findings do not count.
    const others = panels.filter((other) => other !== panel && other.parent)
    for (const other of others) other.parent.children.delete(other.name)
    const changes = nodesOf(tree, panel, reading).flatMap((node) =>
      [...node.properties]
        .filter(([key]) => !GRAPH.includes(key) && isNew(key, reading.panel))
        .map(([key, property]) => ({
          key,
          changed: [...otherValues(property)].map((bytes) => ({ node, key, bytes })),
        })),
    )
    function read(change) {
      if (!change) return readAll()
      const { node, key, bytes } = change
      const { properties } = node
      node.properties = new Map(properties)
      if (bytes) node.properties.set(key, { bytes })
      else node.properties.delete(key)
      try {
        return readAll()
      } finally {
        node.properties = properties
      }
    }
    const keys = await silentKeys({ input: undefined, changes, read, harmless })
    silent.push(...keys.map((key) => `${key} in ${panel.name}`))
    for (const other of others) other.parent.children.set(other.name, other)
  }
  return silent
}
