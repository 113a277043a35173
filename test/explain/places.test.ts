import { expect, test } from 'vitest'
import { cited } from '../../src/formats/datasheet/candidates.ts'
import { runCli, tempFile } from '../support/cli.ts'

const findingOf = async (rule: string, args: string[]) =>
  JSON.parse((await runCli(['check', ...args, '--json'])).stdout).find((finding: any) => finding.rule === rule)

const MODE = '.clock = 9000, .hdisplay = 480, .hsync_start = 482, .hsync_end = 523, .htotal = 525'

test.for([
  ['kernel-unknown-field', 'panel.c', `\nstatic const struct drm_display_mode m = {\n${MODE},\n.acme = 1,\n};`, 4],
  ['node-timing', 'panel.dts', '/dts-v1/;\n/ {\npanel {\ncompatible = "panel-lvds";\n};\n};', 3],
  ['dt-bad-value', 'panel.dts', '/dts-v1/;\n/ {\npanel {\ncompatible = "panel-lvds";\nwidth-mm = <1 2>;\n};\n};', 5],
  ['paste-repaired', 'xorg.conf', '\nModeline “a” 9 480 482 523 525 272 274 284 286', 2],
] as const)('%s has its file and line', async ([rule, name, text, line]) => {
  const file = tempFile(name, text)
  expect(await findingOf(rule, [file])).toMatchObject({ file, line })
})

test('a finding about --commands names that file, and not the source', async () => {
  const file = tempFile('init.txt', 'write_cmd(0x11);\ndelay_ms(120);\nwrite_cmd(LAST);\nwrite_cmd(0x29);\n')
  const finding = await findingOf('init-unknown-macro', ['auo,b089aw01-v2', '--commands', file])
  expect(finding).toMatchObject({ file, line: 3 })
})

test('a datasheet gives a page if it is a PDF, and a line if it is text', () => {
  expect(cited({ location: 'page 12' })).toEqual({ suffix: 'page 12', page: 12 })
  expect(cited({ location: 'line 340' })).toEqual({ suffix: 'line 340', line: 340 })
})
