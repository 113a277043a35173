// Turns the validator's issues into lines that name the path, the fault and the likely fix.
import * as z from 'zod'
import { didYouMean, foldName, nearest } from '../suggest.ts'

type Issue = z.core.$ZodIssue
type Path = readonly PropertyKey[]

/** Other names that people use for our keys, in the form that `foldName` gives. */
const SYNONYMS: Record<string, string[]> = {
  name: ['model'],
  vendor: ['manufacturer'],
  maker: ['manufacturer'],
  version: ['formatVersion'],
  interface: ['connector'],
  channels: ['links'],
  pixelclock: ['clock'],
  clock: ['pixelclock'],
  framerate: ['refresh'],
  hfp: ['hfrontPorch'],
  hbp: ['hbackPorch'],
  vfp: ['vfrontPorch'],
  vbp: ['vbackPorch'],
}

/** The schemas inside an optional, a pipe or a union. */
function opened(schema: z.core.$ZodType): z.core.$ZodType[] {
  if (schema instanceof z.ZodOptional) return opened(schema.unwrap())
  if (schema instanceof z.ZodPipe) return [...opened(schema.in), ...opened(schema.out)]
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(opened)
  return [schema]
}

export function schemasAt(root: z.core.$ZodType, path: Path): z.core.$ZodType[] {
  const child = (schema: z.core.$ZodType, key: PropertyKey): z.core.$ZodType[] => {
    if (schema instanceof z.ZodArray) return typeof key === 'number' ? opened(schema.element) : []
    return schema instanceof z.ZodObject && Object.hasOwn(schema.shape, key) ? opened(schema.shape[key as string]) : []
  }
  return path.reduce((schemas, key) => schemas.flatMap((schema) => child(schema, key)), opened(root))
}

const keysAt = (root: z.core.$ZodType, path: Path): string[] =>
  schemasAt(root, path).flatMap((schema) => (schema instanceof z.ZodObject ? Object.keys(schema.shape) : []))

/** Such as `modes[0].clock`. */
function pathLabel(path: Path): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index ? '.' : ''}${String(key)}`)).join('')
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list'
  if (typeof value === 'object' && value !== null) return 'an object'
  return typeof value === 'string'
    ? JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value)
    : String(value)
}

function unknownKey(root: z.core.$ZodType, path: Path, key: string): string {
  const known = keysAt(root, path)
  const label = `${pathLabel([...path, key.slice(0, 60)])}: unknown key`
  if (known.includes(key))
    return `${label} here: it belongs to a different form than the keys beside it, so write all of them in one form`
  const nested = known
    .filter((parent) => keysAt(root, [...path, parent]).includes(key))
    .map((parent) => `${parent}.${key}`)
  const guess =
    SYNONYMS[foldName(key)]?.find((name) => known.includes(name)) ?? (nested.join('" or "') || nearest(key, known))
  return guess ? `${label}; did you mean "${guess}"?` : `${label}; the keys here are ${[...new Set(known)].join(', ')}`
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
  string: 'text',
}

function wrongType({ expected, input }: z.core.$ZodIssueInvalidType): string {
  const type = TYPE_NAMES[expected] ?? `a ${expected}`
  return input === undefined ? `missing; expected ${type}` : `expected ${type}, found ${shown(input)}`
}

function wrongValue(issue: z.core.$ZodIssueInvalidValue): string {
  const values = issue.values.map(String)
  const choices = `expected ${values.length > 1 ? 'one of ' : ''}${values.join(', ')}`
  if (issue.input === undefined) return `missing; ${choices}`
  const guess = values.includes(String(issue.input)) ? '' : didYouMean(String(issue.input), values)
  return guess ? `unknown value ${shown(issue.input)}${guess}` : `${choices}, found ${shown(issue.input)}`
}

function fault(issue: Issue): string {
  if (issue.code === 'invalid_type') return wrongType(issue)
  if (issue.code === 'invalid_value') return wrongValue(issue)
  if (issue.code === 'too_big' && issue.origin === 'number')
    return `${issue.input} is above the maximum, ${issue.maximum}`
  if (issue.code === 'too_small' && issue.origin === 'number')
    return `${issue.input} is below the minimum, ${issue.minimum}`
  return typeof issue.input === 'string' ? `${issue.message}, found ${shown(issue.input)}` : issue.message
}

/** The form of a union that the user most likely meant: it has the right type, and the fewest faults. */
function likeliestForm(forms: Issue[][]): Issue[] {
  const weight = (issue: Issue) => {
    // A short form has few keys to miss, and is still not meant if it knows none of those given.
    if (issue.code === 'unrecognized_keys')
      return issue.keys.length + (issue.keys.length === Object.keys(issue.input ?? {}).length ? 100 : 0)
    return issue.code === 'invalid_type' && issue.path.length === 0 && issue.expected !== 'int' ? 1000 : 1
  }
  const cost = (issues: Issue[]) => issues.reduce((total, issue) => total + weight(issue), 0)
  return forms.toSorted((a, b) => cost(a) - cost(b))[0] ?? []
}

export function describeIssues(root: z.core.$ZodType, issues: readonly Issue[], parent: Path = []): string[] {
  // An unknown key comes first: it is often the cause of a missing one.
  const ordered = issues.toSorted(
    (a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'),
  )
  return ordered.slice(0, 50).flatMap((issue) => {
    const path = [...parent, ...issue.path]
    if (issue.code === 'unrecognized_keys') return issue.keys.slice(0, 50).map((key) => unknownKey(root, path, key))
    if (issue.code === 'invalid_union' && issue.errors.length > 0)
      return describeIssues(root, likeliestForm(issue.errors), path)
    return [`${pathLabel(path) || 'the descriptor'}: ${fault(issue)}`]
  })
}
