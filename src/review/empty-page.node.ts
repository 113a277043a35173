import { readFileSync } from 'node:fs'
import { packagePath } from '../backend/package-path.ts'
import { fileError } from '../support/files.ts'

/** The built review page, with no content in it. */
export function emptyPage(): string {
  const path = packagePath('dist/review.html')
  try {
    return readFileSync(path, 'utf8')
  } catch (cause) {
    throw fileError(`read ${path}, which "npm run build" writes`, cause)
  }
}
