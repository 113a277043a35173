// Each panel of a kernel, as gcc's program runs it and as the interpreter does.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import type { TestContext } from 'vitest'
import { type LoadedPanel, loadDriver } from '../../src/driver-code/driver.ts'
import { hexBytes } from '../../src/panel/dsi/commands.ts'
import { PanelkitError } from '../../src/panel/errors.ts'
import { includesBeside } from '../../src/source/open-include.node.ts'
import type { KernelName } from '../support/kernel-source.ts'
import { BOARDS, type CompiledPanel, needPreparedKernel, traceKernel } from './compiled-drivers/index.ts'

export interface Pair {
  name: string
  compiled: CompiledPanel
  /** Absent if the interpreter refuses the panel. */
  interpreted?: LoadedPanel
  refusal?: string
}

async function interpret({ file, compatible }: CompiledPanel, cache: Map<string, LoadedPanel[] | PanelkitError>) {
  const { properties = {}, replies = {} } = BOARDS[compatible] ?? {}
  const options = {
    properties: Object.entries(properties).map(([name, value]) => (value === true ? name : `${name}=${value}`)),
    replies: Object.entries(replies).map(([command, bytes]) => `${hexBytes([Number(command)])}=${hexBytes(bytes)}`),
  }
  const key = file + JSON.stringify(options)
  const load = () => loadDriver(readFileSync(file), { ...options, openInclude: includesBeside(file) })
  const refused = (error: unknown) => (error instanceof PanelkitError ? error : Promise.reject(error))
  const loaded = cache.get(key) ?? (await load().catch(refused))
  cache.set(key, loaded)
  if (loaded instanceof PanelkitError) return { refusal: loaded.message }
  const panel = loaded.find(({ key }) => key.compatible === compatible)
  const refusal = panel?.reading.findings.find(({ severity, rule }) => severity === 'error' || rule === 'code-not-dbi')
  return refusal ? { refusal: refusal.message } : { interpreted: panel }
}

export async function findPairs(context: TestContext, version: KernelName, bus: 'dsi' | 'spi'): Promise<Pair[]> {
  const cache = new Map()
  const pairs: Pair[] = []
  for (const compiled of await traceKernel(needPreparedKernel(context, version), bus))
    pairs.push({
      name: `${basename(compiled.file)} ${compiled.compatible}`,
      compiled,
      ...(await interpret(compiled, cache)),
    })
  return pairs
}

/** A panel that only one side runs cannot be compared, and counts as one that does not run. */
export const runByBoth = (pairs: Pair[]) =>
  pairs.filter(({ compiled, interpreted }) => interpreted && !compiled.failure)
