import { expect, test } from 'vitest'
import { readKmsprint } from '../../../src/index.ts'
import { expectValidOrRefused, readPaste, SVGA } from '../modeline/pasted.ts'

const ROW = '800x600@60.32 40.000 800/40/128/88/+ 600/1/4/23/- 60 (60.32)'
const TREE = `Connector 0 (32) HDMI-A-1 (disconnected)
  Encoder 0 (31) TMDS
Connector 1 (48) DPI-1 (connected)
  Encoder 1 (47) DPI
    Crtc 1 (65) ${ROW} D
      Plane 1 (55) fb-id: 3 (crtcs: 1) 0,0 800x600 -> 0,0 800x600 (XR24 AR24)
`
const LIST = `Connector 1 (48) DPI-1 (connected)\n   0 ${ROW} P|D\n`
const MODE = { ...SVGA, flags: ['PHSYNC', 'NVSYNC'] }
const PREFERRED = { ...MODE, type: ['DRIVER', 'PREFERRED'] }

test.for([
  [TREE, { connector: 'dpi', modes: [MODE] }],
  [TREE + LIST, { connector: 'dpi', modes: [PREFERRED] }],
  [TREE.replace(/^ +/gm, ''), { modes: [MODE] }],
  ['Crtc 0 (38) 800x600 40.000 800/40/128/88 600/1/4/23 60 (60.32)', { modes: [SVGA] }],
  ['   0 800x600  40.000 800/40/128/88  600/1/4/23  60 (60.32)   0x9  0x48', { modes: [PREFERRED] }],
  [
    '0 800x600i@120.63 40.000 800/40/128/88/? 600/1/4/23/? 121 (120.63) D csync|2x',
    { modes: [{ ...SVGA, flags: ['INTERLACE', 'CSYNC', 'DBLCLK'] }] },
  ],
] as const)('reads form %#', async ([text, panel]) => {
  const { readings, said } = await readPaste(text)
  expect([readings.map((reading) => reading.panel), said]).toEqual([[panel], []])
})

test('a row that mail has wrapped is joined', async () => {
  const { panel, said } = await readPaste(TREE.replace('/+ ', '/+\n'))
  expect([panel.modes, said]).toEqual([[MODE], [expect.stringContaining('paste-repaired')]])
})

test('output with no porches asks for the list of modes', () =>
  expect(readPaste(TREE.replace(/ 40.000.*/, ''))).rejects.toThrow('kmsprint -m'))

test('damaged text gives valid descriptors or a typed error', () => expectValidOrRefused([TREE, LIST], readKmsprint))
