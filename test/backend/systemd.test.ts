import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tempDir } from '../support/cli.ts'
import { needTools, ROOT } from '../support/needs.ts'

const [SOCKET, SERVICE] = ['socket', 'service'].map((kind) => join(ROOT, `systemd/panelkit-backlight.${kind}`))

test('systemd accepts the user units', (context) => {
  needTools(context, 'systemd-analyze')
  const env = { PATH: process.env.PATH, HOME: tempDir(), XDG_RUNTIME_DIR: tempDir() }
  const { status, stderr } = spawnSync('systemd-analyze', ['--user', 'verify', SOCKET!, SERVICE!], {
    env,
    encoding: 'utf8',
  })
  expect([status, stderr.split('\n').filter((line) => line.includes('panelkit'))]).toEqual([0, []])
})

test("only its user can write the FIFO, which is the service's input", () => {
  expect(readFileSync(SOCKET!, 'utf8')).toMatch(/^ListenFIFO=%t\/panelkit-backlight\nSocketMode=0600$/m)
  expect(readFileSync(SERVICE!, 'utf8')).toMatch(/^StandardInput=socket$/m)
})

test("the manual's key bindings end at once while nothing reads the FIFO, and leave nothing behind", (context) => {
  needTools(context, 'mkfifo', 'timeout')
  const manual = readFileSync(join(ROOT, 'docs/key-bindings.md'), 'utf8')
  const bindings = Array.from(manual.matchAll(/exec,? (echo .*)/g), ([, command]) => command)
  expect(bindings).toHaveLength(4)
  const fifo = '"$XDG_RUNTIME_DIR/panelkit-backlight"'
  const script = [`mkfifo ${fifo}`, ...bindings, `exec 3<> ${fifo}`, 'echo later >&3', 'head -n 1 <&3'].join('\n')
  const env = { PATH: process.env.PATH, XDG_RUNTIME_DIR: tempDir() }
  expect(spawnSync('timeout', ['20', 'sh', '-ec', script], { env, encoding: 'utf8' }).stdout).toBe('later\n')
})
