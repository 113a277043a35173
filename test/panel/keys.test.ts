import { expect, test } from 'vitest'
import { KeyAccount } from '../../src/panel/keys.ts'
import { silentKeys, textChanges } from '../support/keys.ts'

const harmless = [{ reason: 'It is only printed.', keys: ['label'] }]

test('a key is used, harmless or listed, and an unknown one gets the nearest name', () => {
  const account = new KeyAccount(harmless, ['rotate'])
  for (const key of ['hactive', 'vactive', 'clock']) account.use(key)
  account.drop('clock')
  const keys = ['hactive', 'label', 'clock', 'vactiv', 'rotate', 'zebra']
  expect(account.listed(account.unused(keys), keys)).toBe('clock, vactiv (did you mean vactive?), rotate, zebra')
})

test('the key test finds a key that is only looked up, only noted, or only part of a name', async () => {
  const input = 'width=8 flip label=a looked=1 noted=1 warned=1 warn=2'
  const findings = [
    { severity: 'info', message: 'noted' },
    { severity: 'warning', message: 'warned is not read' },
  ]
  const read = (text: string) => ({
    readings: [{ panel: { width: /width=\d+/.exec(text)[0], flip: text.includes('flip') }, findings }],
    findings: [],
  })
  const changes = textChanges(input, /(?<key>\w+)(?:=(?<value>\w+))?/g)
  expect(await silentKeys({ input, changes, read, harmless })).toEqual(['looked', 'noted', 'warn'])
})
