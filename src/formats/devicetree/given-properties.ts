import { usageError } from '../../panel/errors.ts'

function parseProperty(text: string): [string, string] {
  const [, name, value = ''] = /^([\w,.+#?-]+)(?:=(.*))?$/s.exec(text) ?? []
  if (name) return [name, value]
  throw usageError(`--property ${JSON.stringify(text.slice(0, 60))} is malformed; write NAME=VALUE, or NAME for a flag`)
}

/** The values that `--property` gives, by name. That of a flag is empty. */
export const givenProperties = (texts: readonly string[] = []): Map<string, string> => new Map(texts.map(parseProperty))
