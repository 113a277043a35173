import { expect, test } from 'vitest'
import { getPanel } from '../../src/catalog/index.ts'
import type { Question } from '../../src/panel/evidence.ts'
import { MODE_SETTINGS } from '../../src/panel/mode-fields.ts'
import { applySettings, confirmation, withSettings } from '../../src/panel/settings.ts'

const set = (...settings: string[]) => applySettings(getPanel('auo,b089aw01-v2'), settings)

test.each([
  ['compatible=auo,b156hw01', { compatible: 'auo,b156hw01' }],
  ['model=1234', { model: '1234' }],
  ['connector=eDP', { connector: 'edp' }],
  ['busFormat=MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA', { busFormat: 'RGB888_1X7X4_JEIDA' }],
  ['busFormat=vesa-24', { busFormat: 'RGB888_1X7X4_SPWG' }],
  ['busFlags=de_low|DRM_BUS_FLAG_DATA_LSB_TO_MSB', { busFlags: ['DE_LOW', 'DATA_LSB_TO_MSB'] }],
  ['edid.productId=0x30ed', { edid: { productId: 0x30ed } }],
  ['modes[0].clock=55000', { modes: [{ clock: 55000 }] }],
  ['modes.0.hfrontPorch=34', { modes: [{ hsyncStart: 1058, hsyncEnd: 1194, htotal: 1448 }] }],
  ['dsi.lanes=4', { dsi: { lanes: 4 } }],
])('%s', (setting, expected) => {
  expect(set(setting)).toMatchObject(expected)
})

test('a delay that is set is no longer inferred, and the others stay', () => {
  const panel = set('delay.prepare=45')
  expect(panel.delay).toEqual({ prepare: 45, enable: 200, disable: 100, unprepare: 1010 })
  expect(Object.keys(panel.inferred!)).not.toContain('delay.prepare')
})

test('a changed power sequence gives new delays, but leaves one that was edited in a file', () => {
  const edited = getPanel('auo,b089aw01-v2')
  edited.delay!.enable = 300
  expect(applySettings(edited, ['powerSequence.supplyOffTime.min=500']).delay).toMatchObject({
    unprepare: 510,
    enable: 300,
  })
})

test('an empty value removes a field or an item', () => {
  expect(set('limits=')).not.toHaveProperty('limits')
  expect(applySettings(getPanel('auo,b154pw04-v2'), ['modes.1=']).modes).toHaveLength(1)
})

test.each([
  ['bpc', 'PATH=VALUE'],
  ['dealy.enable=5', 'did you mean "delay"'],
  ['limit=', 'did you mean "limits"'],
  ['delay.enable=5ms', 'expected a number, found "5ms"'],
  ['modes.5.clock=1', 'a list of 1'],
  ['modes.clock=1', 'by its number'],
  ['modes=[', 'must be JSON'],
  ['__proto__.polluted=1', 'is not a path'],
])('%s is wrong usage', (setting, says) => {
  expect(() => set(setting)).toThrow(expect.objectContaining({ code: 'usage', message: expect.stringContaining(says) }))
})

test('a flag that is added replaces its opposite and keeps the others', () => {
  const { busFlags } = set('busFlags=DE_LOW,PIXDATA_DRIVE_POSEDGE', 'busFlags.+=de_high', 'busFlags.+=DATA_MSB_TO_LSB')
  expect(busFlags).toEqual(['PIXDATA_DRIVE_POSEDGE', 'DE_HIGH', 'DATA_MSB_TO_LSB'])
  expect(set('modes.0.flags=NHSYNC,NVSYNC', 'modes.0.flags.+=PHSYNC').modes?.[0]?.flags).toEqual(['NVSYNC', 'PHSYNC'])
})

test.each([
  ['bpc.+=8', 'bpc is not a list'],
  ['busFlags.+=', 'needs the value'],
  ['inferred.delay.enabel=', 'delay.enabel is not a field'],
])('%s is refused', (setting, message) => {
  expect(() => set(setting)).toThrow(message)
})

test('a confirmed value stays, and loses only its own mark', () => {
  const panel = applySettings({ bpc: 8, inferred: { bpc: 'a reason' } }, ['powerSequence.videoToBacklight.min=200'])
  expect(Object.keys(panel.inferred ?? {})).toEqual(['bpc', 'delay.enable'])
  const confirmed = applySettings(panel, [confirmation('delay.enable')])
  expect(confirmed).toMatchObject({ bpc: 8, delay: { enable: 200 } })
  expect(confirmed.inferred).toEqual({ bpc: 'a reason' })
})

const asking = (...paths: string[]): Question => ({
  topic: 'interface',
  cause: 'not-stated',
  text: '',
  fields: paths.map((path) => ({ path, label: path, placeholder: 'VALUE' })),
})
const EDGE = asking('busFlags.+')
EDGE.fields[0]!.choices = [{ value: 'PIXDATA_SAMPLE_POSEDGE', label: '' }]
const OPEN = { panel: {}, findings: [], questions: [asking('bpc', 'links'), asking('delay.enable'), EDGE] }

test.each([
  ['bpc=8', ['links', 'delay.enable', 'busFlags.+']],
  ['powerSequence.videoToBacklight.min=200', ['bpc', 'links', 'busFlags.+']],
  ['busFlags.+=DE_HIGH', ['bpc', 'links', 'delay.enable', 'busFlags.+']],
  ['busFlags=PIXDATA_DRIVE_POSEDGE', ['bpc', 'links', 'delay.enable']],
])('after %s, the fields still asked for are %j', (setting, paths) => {
  const { questions = [] } = withSettings(OPEN, [setting])
  expect(questions.flatMap(({ fields }) => fields.map(({ path }) => path))).toEqual(paths)
  expect(questions.every(({ fields }) => fields.length > 0)).toBe(true)
})

test('the settings that every message names for a mode make one, once they are filled in', () => {
  const figures = [30000, 800, 40, 48, 41, 480, 13, 3, 29]
  const settings = MODE_SETTINGS.map((setting, index) => setting.replace(/[A-Z]+$/, String(figures[index])))
  expect(applySettings({}, settings).modes).toMatchObject([
    { clock: 30000, hsyncStart: 840, hsyncEnd: 888, htotal: 929, vsyncStart: 493, vsyncEnd: 496, vtotal: 525 },
  ])
})
