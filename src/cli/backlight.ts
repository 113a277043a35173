// Bound to keys, so it must start fast: what `set` does not need is imported where it is used.

import type { Backlight, FadeOptions } from '../driver/backlight/backlight.ts'
import { BACKLIGHT_RULES } from '../driver/backlight/rules.ts'
import { parseValue } from '../driver/backlight/value.ts'
import { type BacklightOptions, listBacklights, openBacklight } from '../open-backlight.ts'
import { usageError } from '../panel/errors.ts'
import { FIELDS, noteStillLit, showState } from './backlight-state.ts'
import { defineCommand, type Options, type Values } from './command.ts'
import { note, noteFindings, outputClosed, print, printJson } from './output.ts'

const OPTIONS = {
  device: { short: 'd', value: 'NAME', help: "a device from `list`; the default is the screen's" },
  min: { value: 'LEVEL', help: 'the lowest raw level or percentage; only an explicit 0 goes below it' },
  max: { value: 'LEVEL', help: 'the highest raw level or percentage, for firmware that goes dark at its top value' },
  exponent: { short: 'e', value: 'K', help: 'put percentages on a perceptual curve; 2 to 4 suits most screens' },
  fade: { value: 'MS', help: 'spread each change over this many milliseconds' },
  save: { short: 's', help: 'save the level before any change, for --restore' },
  restore: { short: 'r', help: 'go back to the saved level' },
  bus: { value: 'N', help: 'use a controller on this SMBus instead of a kernel device' },
  address: { value: 'ADDRESS', help: "that controller's 7-bit address, such as 0x2c" },
  panel: { value: 'SOURCE', help: "keep that controller at or above this panel's minimum duty" },
  sysroot: { value: 'DIR', help: 'use DIR as the root directory' },
  field: { value: 'NAME', choices: FIELDS, help: 'print only brightness, max, percent or device' },
  json: { help: 'print JSON; for `watch` and `follow`, one object a line' },
  quiet: { short: 'q', help: 'print no state' },
} as const satisfies Options
type Flags = Values<typeof OPTIONS>

const ACTIONS = ['list', 'get', 'set', 'on', 'off', 'watch', 'follow']

function numberOf(flags: Flags, name: 'exponent' | 'fade' | 'bus' | 'address'): number | undefined {
  const text = flags[name]
  const form = name === 'exponent' || name === 'fade' ? /^\d+(\.\d+)?$/ : /^(\d+|0x[\da-f]+)$/i
  if (text === undefined || form.test(text)) return text === undefined ? undefined : Number(text)
  throw usageError(`--${name} takes a number${name === 'address' ? ' such as 0x2c' : ''}, not "${text}"`)
}

function checkAction(action: string, value: string | undefined, flags: Flags): void {
  if (!ACTIONS.includes(action)) throw usageError(`unknown action "${action}"; there are ${ACTIONS.join(', ')}`)
  if (value !== undefined && action !== 'set')
    throw usageError(`unexpected argument "${value}"; "${action}" takes none`)
  if (flags.restore && (flags.save || value !== undefined || !['get', 'set'].includes(action))) {
    throw usageError('--restore stands alone: panelkit backlight --restore')
  }
  if (value !== undefined) parseValue(value)
  else if (action === 'set' && !flags.restore) throw usageError('"set" needs a value, such as 50% or +5%')
}

function checkFlags(action: string, flags: Flags): void {
  if ((flags.bus === undefined) !== (flags.address === undefined)) {
    throw usageError('--bus and --address go together: panelkit never scans a bus')
  }
  if (action === 'list' && flags.bus !== undefined) throw usageError('"list" shows kernel devices only; use "get"')
  if (flags.field !== undefined && !FIELDS.some((field) => field === flags.field)) {
    throw usageError(`--field takes one of ${FIELDS.join(', ')}`)
  }
}

async function optionsOf(flags: Flags): Promise<BacklightOptions> {
  const { device, min, max, sysroot } = flags
  const [bus, address] = [numberOf(flags, 'bus'), numberOf(flags, 'address')]
  const smbus = bus === undefined || address === undefined ? undefined : { bus, address }
  const options = { device, min, max, sysroot, smbus, exponent: numberOf(flags, 'exponent') }
  if (flags.panel === undefined) return options
  const { loadPanels } = await import('./sources.ts')
  const panel = (await loadPanels(flags.panel, { sysroot })).readings[0]?.panel
  if (smbus && panel?.backlight?.pwmDuty?.min === undefined) {
    const message = `${flags.panel} states no minimum duty; give one with --min`
    noteFindings([BACKLIGHT_RULES.finding('backlight-no-minimum', message)])
  }
  return { ...options, panel }
}

async function list({ sysroot, json }: Flags): Promise<number> {
  const backlights = await listBacklights({ sysroot })
  if (json) printJson(backlights)
  else if (backlights.length === 0) note(['no backlight in /sys/class/backlight'])
  else print((await import('./backlight-list.ts')).backlightTable(backlights))
  return 0
}

async function watch(backlight: Backlight, flags: Flags): Promise<number> {
  for await (const state of backlight.watch()) {
    showState(state, flags, true)
    if (outputClosed()) break
  }
  return 0
}

/** A signal ends a fade between two writes. Its reason is the exit status that a shell would give. */
function interruptible(fade = 0): FadeOptions {
  if (fade === 0) return {}
  const controller = new AbortController()
  process.once('SIGINT', () => controller.abort(130)).once('SIGTERM', () => controller.abort(143))
  return { fade, signal: controller.signal }
}

function act(backlight: Backlight, action: string, value: string | undefined, fade: FadeOptions) {
  if (action === 'on' || action === 'off' || action === 'restore') return backlight[action](fade)
  return value === undefined ? backlight.get() : backlight.set(value, fade)
}

async function runOnce(backlight: Backlight, action: string, value: string | undefined, flags: Flags): Promise<number> {
  const fade = interruptible(numberOf(flags, 'fade'))
  const state = await act(backlight, action, value, fade)
  const status = showState(state, flags)
  if (action !== 'get') noteStillLit(state)
  return fade.signal?.reason ?? status
}

function noteUnusedExponent(backlight: Backlight, { exponent = 1 }: BacklightOptions): void {
  if (backlight.exponent === exponent) return
  const message = `the scale of ${backlight.name} is perceptual already, so --exponent is not applied`
  noteFindings([BACKLIGHT_RULES.finding('backlight-scale', message)])
}

export const command = defineCommand({
  usage: 'list|get|set VALUE|on|off|watch|follow',
  operands: [0, 2],
  operandChoices: ACTIONS,
  description:
    'Reads and sets a backlight. VALUE is a level (500, 50%) or a step (+10, 10-, +5%, 5%-).\nSteps stop at the lowest lit level: only 0 and `off` darken the screen.\n`follow` applies each line of standard input: a VALUE, on, off, save or restore.',
  options: OPTIONS,
  examples: [
    'panelkit backlight set 50%',
    'panelkit backlight set 5%- --exponent 2 --fade 150',
    'panelkit backlight follow --fade 150',
    'panelkit backlight --save set 10%',
    'panelkit backlight --restore',
    'panelkit backlight set 40% --bus 3 --address 0x2c --panel auo,b154pw04-v2',
  ],
  async run([action = 'get', value], flags) {
    checkAction(action, value, flags)
    checkFlags(action, flags)
    if (action === 'list') return list(flags)
    const fade = numberOf(flags, 'fade')
    const options = await optionsOf(flags)
    if (action === 'follow') return (await import('./backlight-follow.ts')).follow({ ...options, fade }, flags)
    const backlight = await openBacklight(options)
    try {
      noteUnusedExponent(backlight, options)
      if (flags.save) await backlight.save()
      if (action === 'watch') return await watch(backlight, flags)
      return await runOnce(backlight, flags.restore ? 'restore' : action, value, flags)
    } finally {
      await backlight.close()
    }
  },
})
