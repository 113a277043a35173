// The angles are those of of_drm_get_panel_orientation in drm_panel.c.
import { expect, test } from 'vitest'
import { readDriver } from '../../src/driver-code/read.ts'
import { linuxDriver } from './linux-driver.ts'

async function rotations(body: string, inGetModes = '') {
  const top = `static enum drm_panel_orientation turned(struct drm_panel *panel) { ${body} }`
  const text = linuxDriver({ top, prepare: 'ON;' })
    .replace('.get_modes = get_modes', '$&, .get_orientation = turned')
    .replace('return drm_connector_helper', `${inGetModes} $&`)
  const { findings } = (await readDriver(text)).readings[0]!
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([])
  return findings.flatMap(({ message }) => message.match(/(?<=rotation = <)\d+/) ?? [])
}

test.for([
  ['RIGHT_UP', ['90']],
  ['BOTTOM_UP', ['180']],
  ['LEFT_UP', ['270']],
  ['NORMAL', []],
] as const)('the fixed orientation %s asks for the rotation %j', async ([name, expected]) => {
  expect(await rotations(`return DRM_MODE_PANEL_ORIENTATION_${name};`)).toEqual(expected)
})

test('one that get_modes sets is reported too, and once', async () => {
  const set = 'drm_connector_set_panel_orientation(connector, DRM_MODE_PANEL_ORIENTATION_LEFT_UP);'
  expect(await rotations('return 0;', set)).toEqual(['270'])
  expect(await rotations('return DRM_MODE_PANEL_ORIENTATION_LEFT_UP;', set)).toEqual(['270'])
})

test('one from the device tree is not reported', async () => {
  expect(await rotations('int way; of_drm_get_panel_orientation(panel->dev->of_node, &way); return way;')).toEqual([])
})
