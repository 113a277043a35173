// `--set PATH=VALUE`.

import * as z from 'zod'
import { isAssistantMark } from './assistant-mark.ts'
import { validate } from './define.ts'
import { withDerivedDelays, withoutDerivedDelays } from './delays.ts'
import { needsOwnDriver } from './dsi/dsi.ts'
import { PanelkitError } from './errors.ts'
import type { Question, QuestionField } from './evidence.ts'
import { modeFromPorches, type Porches, porchesOf } from './mode.ts'
import type { Mode, Panel, Reading } from './panel.ts'
import { isWithin, valueAt } from './paths.ts'
import { schemasAt } from './schema/messages.ts'
import { panelSchema } from './schema/schema.ts'
import { asksForInitCode, withCommandsOnDsi, withCommandsOnSpi } from './spi/move-commands.ts'
import { WINDOW_PORCHES } from './spi/window.ts'

type Key = string | number
type Tree = Record<Key, unknown>

/** As the last key of a path, this adds to a list, as in `busFlags.+=DE_HIGH`. */
const ADD = '+'

function parsePath(path: string): Key[] {
  const keys = path.replace(/\[(\d+)\]/g, '.$1').split('.')
  const named = keys.length > 1 && keys.at(-1) === ADD ? keys.slice(0, -1) : keys
  if (keys.length > 8 || named.some((key) => !/^[\w-]+$/.test(key) || key in Object.prototype)) {
    throw new PanelkitError('usage', `--set: "${path}" is not a path such as delay.enable or modes.0.clock`)
  }
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key))
}

/** An empty value removes the field. Fields that hold text take it as it is, so that `model=1234` stays text. */
function parseValue(path: Key[], text: string): unknown {
  if (text === '') return undefined
  if (schemasAt(panelSchema, path).some((schema) => schema instanceof z.ZodString)) return text
  if (/^(0x[\da-f]+|[+-]?\d+(\.\d+)?)$/i.test(text)) return Number(text)
  if (!/^([[{"]|true$|false$)/.test(text)) return text
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw new PanelkitError(
      'usage',
      `--set ${path.join('.')}: a list or object must be JSON: ${(cause as Error).message}`,
    )
  }
}

function remove(node: Tree, key: Key): void {
  if (Array.isArray(node)) node.splice(key as number, 1)
  else delete node[key]
}

function assign(node: Tree, [key, ...rest]: Key[], value: unknown, label: string): void {
  if (key === undefined) return
  if (Array.isArray(node) && (typeof key !== 'number' || key > node.length)) {
    throw new PanelkitError(
      'usage',
      `--set ${label}: this is a list of ${node.length}; name an item by its number, from 0`,
    )
  }
  if (rest.length === 0) {
    if (value === undefined) remove(node, key)
    else node[key] = value
    return
  }
  if (node[key] === undefined && value === undefined) return
  if (typeof node[key] !== 'object' || node[key] === null) node[key] = typeof rest[0] === 'number' ? [] : {}
  assign(node[key] as Tree, rest, value, label)
}

/** Sets a porch, or a figure of a DBI window, of a mode that is held as sync positions; the positions after it move. */
function assignPorch(panel: Panel, [list, index, key, ...rest]: Key[], value: unknown): boolean {
  const mode = list === 'modes' && rest.length === 0 ? (panel.modes?.[index as number] as Mode | undefined) : undefined
  if (mode?.htotal === undefined || key === undefined) return false
  const porches: Porches = porchesOf(mode)
  const porch = WINDOW_PORCHES[key as keyof typeof WINDOW_PORCHES] ?? key
  if (!(porch in porches)) return false
  if (!Number.isInteger(value) || (value as number) < 0) {
    const found = value === undefined ? 'but a mode cannot do without it' : `found ${JSON.stringify(value)}`
    throw new PanelkitError('usage', `--set modes.${index}.${key}: expected a whole number from 0, ${found}`)
  }
  Object.assign(mode, modeFromPorches({ ...porches, [porch]: value }))
  return true
}

const withoutEmptyParts = (panel: Panel): Panel =>
  Object.fromEntries(
    Object.entries(panel).filter(
      ([key, value]) => !['delay', 'inferred'].includes(key) || Object.keys(value).length > 0,
    ),
  )

/** A list holds at most one flag of each of these families. */
const FLAG_FAMILIES = [
  /(?:^|_)DE_(?:LOW|HIGH)$/i,
  /PIXDATA_/i,
  /SYNC_\w*EDGE$/i,
  /[PN]HSYNC$|HSYNC_(?:LOW|HIGH)$/i,
  /[PN]VSYNC$|VSYNC_(?:LOW|HIGH)$/i,
]

const sameFamily = (one: unknown, other: unknown) =>
  one === other ||
  FLAG_FAMILIES.some((family) => [one, other].every((flag) => typeof flag === 'string' && family.test(flag)))

function addToList(panel: Panel, path: Key[], text: string): void {
  const label = [...path, ADD].join('.')
  // An earlier setting may have given the list as text, such as `DE_HIGH,SHARP_SIGNALS`.
  const held = valueAt(panel, path) ?? []
  const list = typeof held === 'string' ? held.split(/[\s|,]+/) : held
  if (!Array.isArray(list) || !schemasAt(panelSchema, path).some((schema) => schema instanceof z.ZodArray))
    throw new PanelkitError('usage', `--set ${label}: ${path.join('.')} is not a list, so nothing can be added to it`)
  if (text === '') throw new PanelkitError('usage', `--set ${label} needs the value to add`)
  const value = parseValue([...path, 0], text)
  assign(panel as Tree, path, [...list.filter((item) => !sameFamily(item, value)), value], label)
}

interface Setting {
  path: Key[]
  text: string
}

function parseSetting(setting: string): Setting {
  const split = setting.indexOf('=')
  if (split < 1)
    throw new PanelkitError('usage', `--set takes PATH=VALUE, such as delay.enable=100; found "${setting}"`)
  return { path: parsePath(setting.slice(0, split).trim()), text: setting.slice(split + 1).trim() }
}

function unmark(panel: Panel, path: Key[]): void {
  for (const marked of Object.keys(panel.inferred ?? {})) {
    if (isWithin(marked, path.join('.'))) delete panel.inferred?.[marked]
  }
}

function apply(panel: Panel, { path, text }: Setting): void {
  if (path.at(-1) === ADD) {
    addToList(panel, path.slice(0, -1), text)
    return
  }
  if (path[0] === 'inferred' && path.length > 1) {
    panel.inferred = { ...panel.inferred, [path.slice(1).join('.')]: text }
    return
  }
  const value = parseValue(path, text)
  // Removing a field that cannot exist is a misspelling; a placeholder lets the validator name it.
  const effective = value === undefined && schemasAt(panelSchema, path).length === 0 ? null : value
  if (!assignPorch(panel, path, effective)) assign(panel as Tree, path, effective, path.join('.'))
  unmark(panel, path)
}

/** The setting that keeps an inferred value as it is, and takes away its mark. */
export const confirmation = (path: string): string => `inferred.${path}=`

const isConfirmation = ({ path, text }: Setting) => path[0] === 'inferred' && path.length > 1 && text === ''

function confirm(panel: Panel, path: Key[]): void {
  const label = path.join('.')
  if (schemasAt(panelSchema, path).length === 0 && panel.inferred?.[label] === undefined)
    throw new PanelkitError(
      'usage',
      `--set ${confirmation(label)} confirms an inferred value, but ${label} is not a field`,
    )
  // Confirming a mode must not confirm an assistant's answer about its polarity in passing.
  const answers = Object.entries(panel.inferred ?? {}).filter(([mark, why]) => mark !== label && isAssistantMark(why))
  unmark(panel, path)
  Object.assign(panel.inferred ?? {}, Object.fromEntries(answers))
}

function validated(panel: Panel): Panel {
  try {
    return validate(panelSchema, panel, '--set')
  } catch (error) {
    throw error instanceof PanelkitError ? new PanelkitError('usage', error.message, { cause: error }) : error
  }
}

/** A copy of the panel with each `PATH=VALUE` applied. What the user sets or confirms is no longer inferred. */
export function applySettings(panel: Panel, settings: readonly string[]): Panel {
  const parsed = settings.map(parseSetting)
  const copy = structuredClone(withoutDerivedDelays(panel))
  for (const setting of parsed) if (!isConfirmation(setting)) apply(copy, setting)
  // Confirmations come last, because the derived delays get their marks only here.
  const result = withDerivedDelays(validated(copy))
  for (const { path } of parsed.filter(isConfirmation)) confirm(result, path.slice(1))
  return withoutEmptyParts(result)
}

const applies = ({ onlyFor }: QuestionField, connector: string | undefined) =>
  !onlyFor || !connector || onlyFor.some((name) => connector.toLowerCase().endsWith(name))

/**
 * The settings, less the placeholders that were left in for another interface than the one chosen. Any other
 * placeholder is refused: a command that is run as it was printed must not write `VENDOR,MODEL` into a kernel entry.
 */
function withoutPlaceholders(settings: readonly string[], questions: readonly Question[]): string[] {
  const parsed = settings.map(parseSetting)
  const connector = parsed.findLast(({ path }) => path[0] === 'connector')?.text
  const fields = questions.flatMap((question) => question.fields)
  const unfilled = parsed.map(({ path, text }) =>
    fields.find((field) => field.path === path.join('.') && field.placeholder === text),
  )
  const faults = unfilled.flatMap((field) =>
    field && applies(field, connector)
      ? `--set ${field.path}=${field.placeholder}: replace ${field.placeholder} with the ${field.label}`
      : [],
  )
  if (faults.length > 0) throw new PanelkitError('usage', faults.join('\n'))
  return settings.filter((_, index) => !unfilled[index])
}

/** What a list of settings did to a panel. */
interface Change {
  before: Panel
  after: Panel
  /** The paths that were set, removed or confirmed. */
  paths: string[]
}

/** A value may also follow from other settings, as a delay does from the power sequence. */
function isSupplied(path: string, { before, after, paths }: Change): boolean {
  const keys = path.split('.')
  const isNew = valueAt(before, keys) === undefined && valueAt(after, keys) !== undefined
  return isNew || paths.some((set) => isWithin(path, set))
}

function isAnswered({ path, choices = [] }: QuestionField, change: Change): boolean {
  const keys = path.split('.')
  if (keys[0] === 'modes' && change.paths.some((set) => isWithin(set, 'timings'))) return true
  if (keys.at(-1) !== ADD) return isSupplied(path, change)
  const list = valueAt(change.after, keys.slice(0, -1))
  if (!Array.isArray(list) || !change.paths.some((set) => isWithin(path, set))) return false
  return choices.length === 0 || choices.some(({ value }) => list.some((flag) => sameFamily(flag, value)))
}

function openQuestions(questions: readonly Question[], change: Change): Question[] {
  return questions.flatMap((question) => {
    const fields = question.fields.filter(
      (field) => applies(field, change.after.connector) && !isAnswered(field, change),
    )
    if (asksForInitCode(question) && isSupplied('spi.on', change)) return []
    const isOpen = question.fields.length === 0 || fields.some(({ known }) => known === undefined)
    return isOpen ? [{ ...question, fields }] : []
  })
}

/** A value that was set is no longer the source's. */
function relocated(locations: Record<string, string>, settings: readonly string[]): Record<string, string> {
  const paths = settings.map(parseSetting).flatMap((setting) => (isConfirmation(setting) ? [] : setting.path.join('.')))
  const kept = Object.entries(locations).filter(([path]) => !paths.some((set) => isWithin(path, set)))
  return Object.fromEntries([...kept, ...paths.map((path) => [path, '--set'])])
}

/** Whether the settings say that commands which are held as DSI, such as those of init code, go over SPI. */
function movesToSpi({ dsi, connector: own }: Panel, settings: readonly string[]): boolean {
  const parsed = settings.map(parseSetting).filter(({ text }) => text !== '')
  const set = parsed.findLast(({ path }) => path[0] === 'connector')?.text
  const isSaid = set !== undefined || parsed.some(({ path }) => path[0] === 'spi')
  return isSaid && needsOwnDriver(dsi) && /(?:dpi|spi)$/i.test(set ?? own ?? '')
}

/** Whether the settings say DSI of a panel that is on SPI only because its init code is. */
function movesToDsi({ spi, dsi, connector }: Panel, settings: readonly string[]): boolean {
  const saysDsi = ({ path, text }: ReturnType<typeof parseSetting>) =>
    path[0] === 'connector' ? /dsi$/i.test(text) : path[0] === 'dsi'
  return Boolean(spi && !dsi && !connector) && settings.map(parseSetting).some(saysDsi)
}

/**
 * Applies `PATH=VALUE` settings to a reading's panel, as `--set` does. The questions that they answer are dropped,
 * and so are the reader's findings about the fields that they supply or remove.
 */
export function withSettings(given: Reading, settings: readonly string[]): Reading {
  const onSpi = movesToSpi(given.panel, settings) ? withCommandsOnSpi(given) : given
  const reading = movesToDsi(given.panel, settings) ? withCommandsOnDsi(given) : onSpi
  const { findings, evidence, questions, locations } = reading
  const answers = withoutPlaceholders(settings, questions ?? [])
  const panel = applySettings(reading.panel, answers)
  const paths = answers
    .map(parseSetting)
    .map((setting) => setting.path.slice(isConfirmation(setting) ? 1 : 0).join('.'))
  const change = { before: reading.panel, after: panel, paths }
  // Setting one figure of a list does not bring back the item that was lost from it.
  const isSet = (path: string) =>
    isSupplied(path, change) || paths.some((set) => isWithin(set, path) && !/\.\d+(?:\.|$)/.test(set))
  return {
    ...reading,
    panel,
    findings: findings.filter(({ path }) => path === undefined || !isSet(path)),
    ...(evidence && { evidence: evidence.filter(({ status, path }) => status !== 'missing' || !isSet(path)) }),
    ...((locations || evidence) && { locations: relocated(locations ?? {}, answers) }),
    ...(questions && { questions: openQuestions(questions, change) }),
  }
}
