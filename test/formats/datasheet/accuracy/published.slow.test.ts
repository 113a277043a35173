// The reader on the published datasheets, with OCR.
import { expect, type TestContext, test } from 'vitest'
import { readSource } from '../../../../src/source/read-source.ts'
import { needShared } from '../../../support/needs.ts'
import { labelsIn, scoreSheets, summarise, TARGETS_BY_FOLDER } from './score.js'

const FOLDERS = Object.keys(TARGETS_BY_FOLDER)
const scorings = new Map()

function scoresIn(name: string, context: TestContext) {
  const folder = needShared(context, `datasheets/${name}`)
  if (!scorings.has(name)) scorings.set(name, scoreSheets(folder, labelsIn(folder), readSource))
  return scorings.get(name)
}

const scores = async (context: TestContext) =>
  (await Promise.all(FOLDERS.map((name) => scoresIn(name, context)))).flat()

test.for(FOLDERS)('no value is wrong in %s, and no delay is too short', async (name, context) => {
  const { wrong, tooShort } = summarise(await scoresIn(name, context))
  expect([...wrong, ...tooShort]).toEqual([])
})

test.for(FOLDERS.flatMap((name) => Object.entries(TARGETS_BY_FOLDER[name]).map((target) => [name, ...target])))(
  'in %s, the count of %s is at least %i',
  async ([name, count, least], context) => {
    expect(summarise(await scoresIn(name, context))[count].right).toBeGreaterThanOrEqual(least)
  },
)

/** What the labels lack, as each sheet prints it. */
test.for([
  ['cl70rgb1028-40a', 'supply.current', { typ: 95 }],
  ['cl70rgb1028-40a', 'manufacturer', 'Shenzhen yongda chuangli electronic co., LTD'],
  ['cl43rgb-40a', 'manufacturer', 'Shenzhen yongda chuangli electronic co., LTD'],
  ['lt070me05000', 'model', 'LT070ME05000'],
  ['lt070me05000', 'supply.current', { typ: 11, max: 13 }],
  ['vvx10f034n00', 'backlight.control', undefined],
  ['ydp395bt008-v1', 'supply.current', undefined],
  ['p021b002-ips', 'spi', { bus: '3-wire' }],
  ['p050b028-ips-ctp-v2', 'spi', undefined],
  ['ftd50b7008-d', 'connector', 'dpi'],
  ['hj101ia-01i', 'busFormat', 'RGB888_1X7X4_SPWG'],
])('in %s, %s is %j', async ([sheet, path, value], context) => {
  const { reading } = (await scoresIn('small-makers', context)).find(({ label }) => label.file === `${sheet}.pdf`)
  expect(path.split('.').reduce((node, key) => node?.[key], reading.panel)).toEqual(value)
})

/** The path that a question must ask for where a labelled field was not found. */
const PATHS = {
  connector: 'connector',
  size: 'size.',
  bpc: 'bpc',
  lanes: 'dsi.lanes',
  edge: 'busFlags',
  mode: 'modes.0.',
}

test('each labelled fact that the outputs need is either found or asked for', async (context) => {
  const unasked = (await scores(context)).flatMap(({ label, reading, fields }) => {
    const asked = (reading.questions ?? []).flatMap((question) => question.fields.map(({ path }) => path))
    return Object.entries(PATHS)
      .filter(([field, path]) => fields[field]?.verdict === 'missing' && !asked.some((one) => one.startsWith(path)))
      .map(([field]) => `${label.file} ${field}`)
  })
  expect(unasked).toEqual([])
})

test('each value that was read has its rectangle', async (context) => {
  const without = (await scores(context)).flatMap(({ label, reading }) =>
    (reading.evidence ?? [])
      .filter(({ status, region }) => status === 'read' && !region)
      .map(({ path }) => `${label.file} ${path}`),
  )
  expect(without).toEqual([])
})
