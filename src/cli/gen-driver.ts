// `gen driver` adds to its format's command: with `--all`, it writes a file for each panel.
import { statSync } from 'node:fs'
import { looksLikeDtb } from '../formats/devicetree/recognise.ts'
import { DEFAULT_LINUX } from '../formats/kernel/target/versions.ts'
import { format } from '../gen/driver.ts'
import { GEN_OPTIONS } from './checked.ts'
import { defineCommand, type Values } from './command.ts'
import { commandOf } from './gen.ts'
import { warnIfChipIsKnown, writeAllDrivers } from './gen-driver-all.ts'
import { chosenTarget, TARGET_OPTIONS } from './kernel-target.ts'
import { note } from './output.ts'
import { mayRunWithout } from './short-run.ts'

/** With `--all`, -o names a folder, unless it is plainly a file. */
const isFolder = (path: string | undefined): path is string =>
  path !== undefined && path !== '-' && (isDirectory(path) ?? !path.endsWith('.c'))

function isDirectory(path: string): boolean | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory()
  } catch {
    // The write reports why the path cannot be used.
    return undefined
  }
}

/** Bytes. A board's DTB is smaller, and an image of many may not be. */
const SHORT_RUN = 1 << 20

const writeAll = (name: string, folder: string, values: Values<typeof GEN_OPTIONS & typeof TARGET_OPTIONS>) =>
  mayRunWithout(['turbofan'], async (turn) => {
    await import('../formats/devicetree/read-panels.ts')
    return writeAllDrivers(name, folder, values, chosenTarget(values), (bytes) => {
      // With --kernel the tree's drivers may be run too, which is no short run.
      if (values.kernel === undefined && bytes.length < SHORT_RUN && looksLikeDtb(bytes)) turn('off')
    })
  })

const oneDriver = commandOf(format, warnIfChipIsKnown)

export const command = defineCommand({
  ...oneDriver,
  options: {
    ...format.options,
    ...TARGET_OPTIONS,
    ...GEN_OPTIONS,
    all: { help: 'write a driver for every panel in the source, into the folder that -o names' },
  },
  async run([name = ''], values) {
    const status =
      values.all && isFolder(values.output)
        ? await writeAll(name, values.output, values)
        : await oneDriver.run([name], values)
    if (values.linux === undefined && values.kernel === undefined)
      note([`info: written for Linux ${DEFAULT_LINUX}; for mainline, pass --linux latest or --kernel TREE`])
    return status
  },
})
