// V8's optimising compiler takes a third of the CPU time of a run that ends before the compiled code is of use.
import { setFlagsFromString } from 'node:v8'

/**
 * Runs `work`, which may turn V8's `features` off, and on again. They are on once it ends. V8 rejects saved bytecode
 * while a flag is changed, so `work` must load its code first.
 */
export async function mayRunWithout<Result>(
  features: string[],
  work: (turn: (state: 'on' | 'off') => void) => Promise<Result>,
): Promise<Result> {
  let current = 'on'
  function turn(state: 'on' | 'off'): void {
    if (state !== current)
      setFlagsFromString(features.map((name) => `--${state === 'on' ? '' : 'no-'}${name}`).join(' '))
    current = state
  }
  try {
    return await work(turn)
  } finally {
    turn('on')
  }
}
