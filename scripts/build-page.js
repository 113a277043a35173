// Builds dist/review.html: the review page with no source, as one file that can make no request.
import { createHash } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'
import { joinNotices, noticesOf } from './licence-notices.js'

const require = createRequire(import.meta.url)
const PAGE = 'src/review/page'
const PDFJS = '\0pdfjs'

const forBrowsers = {
  name: 'for-browsers',
  resolveId: {
    filter: { id: /^unpdf\/pdfjs$|\/platform\.ts$|\/pdfium\/open\.ts$|^node:/ },
    handler(id, importer) {
      if (id.startsWith('node:'))
        throw new Error(`${importer} imports ${id}, but the review page needs it in a browser`)
      if (id.endsWith('/open.ts')) return resolve(PAGE, 'sheet/pdfjs-engine.ts')
      return id === 'unpdf/pdfjs' ? PDFJS : join(dirname(importer), id.replace(/\.ts$/, '.browser.ts'))
    },
  },
  load: { filter: { id: /^\0pdfjs$/ }, handler: () => 'module.exports = loadPdfJs()' },
}

/**
 * PDF.js as the function `loadPdfJs`, whose text also serves as the script of its worker. It comes as one minified
 * module with no imports, so wrapping it takes no time, where bundling it again would double the whole build.
 */
function pdfJsScript() {
  const module = readFileSync(fileURLToPath(import.meta.resolve('unpdf/pdfjs')), 'utf8')
  const start = module.lastIndexOf('export{')
  const list = /^export\{([\w$ ,]+)\};?\s*$/.exec(module.slice(start))?.[1]
  if (!list) throw new Error('unpdf/pdfjs no longer ends in one list of exports; update scripts/build-page.js')
  const exported = list.replace(/([\w$]+) as ([\w$]+)/g, '$2:$1')
  // Only its code for Node asks for the module's address.
  const body = module.slice(0, start).replaceAll('import.meta.url', '""')
  // A function in brackets is compiled at once, and so is parsed one time fewer.
  return `function loadPdfJs(){"use strict";return loadPdfJs.loaded??=(function(){${body};return{${exported}}})()}`
}

/** unpdf ships PDF.js without its notice. TypeScript has the same licence, so the text is taken from there. */
function pdfJsNotice() {
  const folder = dirname(require.resolve('typescript/package.json'))
  const file = readdirSync(folder).find((entry) => /^license/i.test(entry))
  const licence = readFileSync(join(folder, file), 'utf8').trim()
  if (!licence.startsWith('Apache License')) throw new Error(`${file} of TypeScript is no longer the Apache License`)
  return `PDF.js, as built by unpdf and wrapped in a function\n\nCopyright Mozilla Foundation\n\n${licence}\n`
}

/** Escapes what would end a script element or open a comment in it, and the zero bytes that HTML would replace. */
const inline = (script) => script.replace(/<(?=\/script|!--)/gi, '\\x3C').replaceAll('\0', '\\x00')

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

export async function buildPage() {
  const { output } = await build({
    input: `${PAGE}/main.tsx`,
    platform: 'browser',
    tsconfig: `${PAGE}/tsconfig.json`,
    plugins: [forBrowsers],
    transform: { define: { 'import.meta': '{}' } },
    checks: { ineffectiveDynamicImport: false },
    write: false,
    output: { format: 'iife', codeSplitting: false, minify: true, comments: false },
  })
  const scripts = [pdfJsScript(), output[0].code].map(inline)
  const style = ['base', 'frame', 'sheet', 'panel', 'results']
    .map((name) => readFileSync(`${PAGE}/styles/${name}.css`, 'utf8').replaceAll('\r', ''))
    .join('\n')
  const policy = [
    "default-src 'none'",
    `script-src ${scripts.map(hashOf).join(' ')}`,
    `style-src ${hashOf(style)}`,
    'img-src data: blob:',
    'font-src data:',
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ]
  const notices = joinNotices([...noticesOf(output), pdfJsNotice()]).replaceAll('</', '< /')
  const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>panelkit review</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<script type="text/plain" id="licences">
This page is part of panelkit.

${readFileSync('LICENSE', 'utf8')}
It holds these libraries:

${notices}</script>
</head>
<body>
<div id="app"></div>
<noscript>This page needs JavaScript.</noscript>
${scripts.map((script) => `<script>${script}</script>`).join('\n')}
</body>
</html>
`
  mkdirSync('dist', { recursive: true })
  writeFileSync('dist/review.html', page)
}
