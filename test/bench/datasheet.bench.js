// Datasheets of 40 and 400 pages, beside pdftotext, which only extracts the text.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pdfOf } from '../formats/datasheet/pdf-writer.js'
import { BIN, compared, program, ROOT, race } from './measure.js'

const SHEET = readFileSync(`${ROOT}test/formats/datasheet/fixtures/winstar-sync-in-porch.txt`, 'utf8')
const FILLER = Array.from(
  { length: 45 },
  (_, row) => `Luminance at point ${row}    L${row}    170    200    230    cd/m2`,
).join('\n')
/** The last two were chosen because they are slow. Only lti400hn01 needs OCR, which the warm-up leaves in the cache. */
const PUBLISHED = [
  'innolux-n156hge-lg1',
  'hydis-hv150ux2-100',
  'published/lp097qx1-spc1',
  'published/lti400hn01',
  'published/ls050t1sx01',
]
  .map((name) => [basename(name), `${ROOT}../shared/datasheets/${name}.pdf`])
  .filter(([, file]) => existsSync(file))
const MOST_RATIO = 6
const ROUNDS = { rounds: 5, warmUp: 1 }

const ms = (time) => `${Math.round(time)} ms`
const importing = (file, statuses) => program(process.execPath, [BIN, 'import', file], statuses && { statuses })

function peakMegabytes(file) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))'
  const { stderr } = spawnSync(process.execPath, ['--import', report, BIN, 'import', file], { encoding: 'utf8' })
  return Math.round(Number(stderr.trim().split('\n').at(-1)) / 1024)
}

const timesOf = (file) => race({ ours: importing(file), peer: program('pdftotext', ['-layout', file, '-']) }, ROUNDS)
const besidePeer = (name, { ours, peer }, most) => compared(name, ours, 'pdftotext', peer, 'ms', most)

async function publishedRows() {
  const sheets = []
  for (const [name, file] of PUBLISHED) sheets.push({ name, ...(await timesOf(file)) })
  const mean = (key) => sheets.reduce((sum, sheet) => sum + sheet[key], 0) / sheets.length
  const all = besidePeer('import a published sheet, on average', { ours: mean('ours'), peer: mean('peer') }, MOST_RATIO)
  return sheets.length > 0 ? [all, ...sheets.map((sheet) => besidePeer(`import ${sheet.name}`, sheet))] : []
}

export default async function () {
  const directory = mkdtempSync(join(tmpdir(), 'panelkit-bench-'))
  try {
    const [usual, tenfold, past] = [40, 400, 501].map((pages) => {
      const file = join(directory, `${pages}.pdf`)
      writeFileSync(file, pdfOf([SHEET, ...Array(pages - 1).fill(FILLER)]))
      return file
    })
    const times = await race(
      { usual: importing(usual), tenfold: importing(tenfold), past: importing(past, [1]) },
      ROUNDS,
    )
    const [small, large] = [usual, tenfold].map(peakMegabytes)
    return [
      ...(await publishedRows()),
      besidePeer('import a generated 40-page PDF', await timesOf(usual)),
      {
        name: 'import a 400-page PDF',
        ours: `${ms(times.tenfold)}, ${large} MB`,
        peer: `40 pages: ${ms(times.usual)}, ${small} MB`,
        target: 'at most 10 × 40 pages',
        met: times.tenfold <= 10 * times.usual && large <= 10 * small,
      },
      { name: 'refuse a 501-page PDF', ours: ms(times.past), target: 'under 1 s', met: times.past < 1000 },
    ]
  } finally {
    rmSync(directory, { recursive: true, force: true })
  }
}
