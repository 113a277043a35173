// The optional server package, and PDFium. They are required at run time, so that no bundler follows them.
import { createRequire } from 'node:module'
import { installCommand } from '../ocr/packages.ts'
import { PanelkitError } from '../panel/errors.ts'

const PACKAGE = '@modelcontextprotocol/server@2'

export interface ServerPackages {
  server: typeof import('@modelcontextprotocol/server')
  stdio: typeof import('@modelcontextprotocol/server/stdio')
  pdfium: typeof import('@hyzyla/pdfium')
}

export function requireServerPackages(from: string = import.meta.url): ServerPackages {
  const load = createRequire(from)
  try {
    return {
      server: load('@modelcontextprotocol/server'),
      stdio: load('@modelcontextprotocol/server/stdio'),
      pdfium: load('@hyzyla/pdfium'),
    }
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw cause
    const message = `the server needs an optional package (13 MB); install it with: ${installCommand(from, PACKAGE)}`
    throw new PanelkitError('unsupported', message, { cause })
  }
}
