// Prints the reader's score on each folder of datasheets, from the source files:
//   npx jiti test/formats/datasheet/accuracy/report.js [SHEET...] [--except SHEET,...] [--fields FIELD,...] [--all]
// A SHEET is the start of a file's name, or a folder's name. Only what is missing or wrong is listed, unless --all is given.
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { readSource } from '../../../../src/source/read-source.ts'
import { FIELDS, labelsIn, scoreSheet, summarise, TARGETS_BY_FOLDER, tally } from './score.js'

const SHEETS = fileURLToPath(new URL('../../../../../shared/datasheets', import.meta.url))

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { except: { type: 'string' }, fields: { type: 'string' }, all: { type: 'boolean' } },
})
const shown = values.fields?.split(',') ?? FIELDS
const unknown = shown.find((field) => !FIELDS.includes(field))
if (unknown) throw new Error(`there is no field "${unknown}"; the fields are ${FIELDS.join(', ')}`)

function chosenLabels(folder) {
  const isAmong = (names, { file }) => names.some((name) => name === folder || file.startsWith(name))
  return labelsIn(`${SHEETS}/${folder}`).filter(
    (label) =>
      (positionals.length === 0 || isAmong(positionals, label)) && !isAmong(values.except?.split(',') ?? [], label),
  )
}

async function printSheet(folder, label) {
  const score = await scoreSheet(`${SHEETS}/${folder}`, label, readSource)
  score.fields = Object.fromEntries(Object.entries(score.fields).filter(([field]) => shown.includes(field)))
  for (const [field, { verdict, label: wanted, found = '-' }] of Object.entries(score.fields)) {
    if (verdict === 'right' && !values.all) continue
    const mark = verdict === 'wrong' ? 'WRONG' : verdict
    console.log(`${label.file.padEnd(28)} ${field.padEnd(10)} ${mark.padEnd(7)} ${found}  [label: ${wanted}]`)
  }
  return score
}

function printSummary(folder, scores) {
  const share = ({ right, of }) => `${right}/${of}`
  const { opened, refused, modes, delays, tooShort, wrong } = summarise(scores)
  console.log(`\nRight in ${folder}: ${shown.map((field) => `${field} ${share(tally(scores, field))}`).join(', ')}`)
  console.log(
    `Opened ${share(opened)}, refused ${share(refused)}, whole modes ${share(modes)}, sheets with three or more delays ${share(delays)}`,
  )
  console.log(`Sheets with a delay that is too short: ${tooShort.length}. Other wrong values: ${wrong.length}.\n`)
}

const folders = Object.keys(TARGETS_BY_FOLDER).filter((folder) => chosenLabels(folder).length > 0)
if (folders.length === 0) throw new Error('no sheet has such a name')
for (const folder of folders) {
  const scores = []
  for (const label of chosenLabels(folder)) scores.push(await printSheet(folder, label))
  printSummary(folder, scores)
}
