// Runs the commonest commands once, and saves the bytecode that V8 compiled for them, so that later starts are quicker.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseDts } from '../dist/lib/formats/devicetree/parse/dts.js'

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const require = createRequire(path('../dist/cli/panelkit.cjs'))
const { ChunkLoader } = require('./chunk-loader.cjs')
const loader = new ChunkLoader(path('../dist/cli'), require)
const { runCommandLine } = loader.require(
  `./${readdirSync(path('../dist/cli')).find((name) => name.startsWith('run-'))}`,
)

const scratch = mkdtempSync(join(tmpdir(), 'panelkit-'))
const [entry, drivers] = [join(scratch, 'entry.c'), join(scratch, 'drivers')]

// Ordinary files stand in for a backlight.
const device = join(scratch, 'sys/class/backlight/sample')
mkdirSync(device, { recursive: true })
for (const [name, value] of Object.entries({ brightness: 1, max_brightness: 9, bl_power: 0, type: 'raw' }))
  writeFileSync(join(device, name), `${value}\n`)

/** A tree as a DTB, since dtc may not be installed. */
function flatten(root) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32()
  const padded = (bytes) => Buffer.concat([bytes], (bytes.length + 3) & ~3)
  let names = ''
  const property = ([name, { bytes }]) => {
    const header = words(3, bytes.length, names.length)
    names += `${name}\0`
    return [header, padded(bytes)]
  }
  const node = ({ name, properties, children }) => [
    words(1),
    padded(Buffer.from(`${name}\0`)),
    ...[...properties].flatMap(property),
    ...[...children.values()].flatMap(node),
    words(2),
  ]
  const body = Buffer.concat([...node(root), words(9)])
  // The header and an empty list of reserved memory take 56 bytes.
  const end = 56 + body.length
  const header = words(0xd00dfeed, end + names.length, 56, end, 40, 17, 16, 0, names.length, body.length, 0, 0, 0, 0)
  return Buffer.concat([header, body, Buffer.from(names)])
}

try {
  const [dts, dtb] = [path('../examples/qualcomm-dsi-panels.dts'), join(scratch, 'panels.dtb')]
  writeFileSync(dtb, flatten(parseDts(readFileSync(dts, 'utf8')).root))
  for (const args of [
    ['gen', 'kernel', 'auo,b089aw01-v2', '-o', entry],
    ['list', entry],
    ['gen', 'kernel', path('../examples/sample-datasheet.md'), '-o', join(scratch, 'sheet.c')],
    ['gen', 'driver', dts, '--all', '-o', drivers],
    ['gen', 'driver', dtb, '--all', '-o', drivers],
    ['backlight', 'set', '50%', '--sysroot', scratch],
    ['brightnessctl', '--sysroot', scratch, 'set', '5%+'],
  ]) {
    if ((await runCommandLine(args)) !== 0) throw new Error(`panelkit ${args.join(' ')} failed`)
  }
  loader.saveBytecode()
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
