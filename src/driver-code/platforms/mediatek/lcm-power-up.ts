// Which of an LCM driver's functions power its panel up from off.
import { isRecoverable } from '../../../c/place.ts'
import type { Reference } from '../../../c/run/reference.ts'
import type { Value } from '../../../c/run/values.ts'
import { type DriverEvent, packetsIn, turnsDisplayOn } from '../../events.ts'
import { CODE_RULES, inCode } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { furtherFindings } from '../../to-panel/findings.ts'
import { commandRoute } from './command-queue.ts'
import { driversOf, INIT, INIT_IN_RESUME, Lcm, RESUME, RESUME_WHEN_OFF, SUSPEND, UPDATE } from './lcm-host.ts'

const switchesIn = (events: readonly DriverEvent[]) =>
  new Set(events.flatMap((event) => (event.kind === 'pin' || event.kind === 'supply' ? event.name : [])))

/** The pins and supplies that only `events` switch. */
function addedSwitches(usual: readonly DriverEvent[], events: readonly DriverEvent[]): string[] {
  const switched = switchesIn(usual)
  return [...switchesIn(events)].filter((name) => !switched.has(name))
}

/** What the functions do on a board of their own. Undefined if they cannot be run there. */
export function rehearse(
  run: Run,
  index: number,
  entries: readonly string[],
  ...values: Value[]
): DriverEvent[] | undefined {
  const twin = run.twin()
  try {
    const lcm = new Lcm(twin, driversOf(twin)[index] as Reference)
    lcm.probe()
    commandRoute(twin).isBeforeFrame = entries === UPDATE
    return lcm.perform(entries, ...values)
  } catch (error) {
    if (!isRecoverable(error)) throw error
    return undefined
  } finally {
    run.machine.meter.spendSteps(twin.machine.meter.steps)
  }
}

/**
 * A phone's boot loader starts the panel, so the kernel's `init` often lacks the power or the commands too, and only
 * `resume` has them. But many a `resume` only wakes a panel that has kept its registers.
 */
export function firstPowerUp(run: Run, index: number, init: readonly DriverEvent[] | undefined): readonly string[] {
  if (!init) return INIT
  const resume = rehearse(run, index, RESUME)
  if (packetsIn(init).length === 0) return powerUpWithoutInit(run, index, init, resume)
  if (!resume) return INIT
  const [ofInit, ofResume] = [packetsIn(init), packetsIn(resume)]
  const repeatsInit =
    JSON.stringify(ofResume.slice(0, ofInit.length)) === JSON.stringify(ofInit) &&
    addedSwitches(resume, init).length === 0
  // Some leave the panel asleep in `init`. Such a `resume` goes on from there, unless it starts afresh.
  const onlyResumeWakes = !turnsDisplayOn(init) && turnsDisplayOn(resume)
  const onlyAddsPower = ofResume.length === ofInit.length && addedSwitches(init, resume).length > 0
  if (repeatsInit && (onlyResumeWakes || onlyAddsPower)) return RESUME
  if (onlyResumeWakes && switchesIn(resume).size === 0) return [...INIT, ...RESUME]
  return restoringPowerUp(run, index, init, resume) ?? INIT
}

function powerUpWithoutInit(
  run: Run,
  index: number,
  init: readonly DriverEvent[],
  resume: readonly DriverEvent[] | undefined,
): readonly string[] {
  if (!resume) return [...INIT, ...RESUME]
  if (packetsIn(resume).length === 0 && packetsIn(rehearse(run, index, RESUME_WHEN_OFF) ?? []).length > 0)
    return RESUME_WHEN_OFF
  return switchesIn(resume).size >= switchesIn(init).size ? RESUME : [...INIT, ...RESUME]
}

/** What `suspend` switches off must come on again. Undefined if `init`, or the probe for a supply, sees to that. */
function restoringPowerUp(
  run: Run,
  index: number,
  init: readonly DriverEvent[],
  resume: readonly DriverEvent[],
): readonly string[] | undefined {
  const added = addedSwitches(init, resume).filter((name) => !run.board.supplyUsers.get(name))
  const stopped = switchesIn((added.length > 0 && rehearse(run, index, SUSPEND)) || [])
  if (!added.some((name) => stopped.has(name))) return undefined
  // A supply that both switch on would get a user too many.
  const switchedAgain = switchesIn(resume)
  const sharesSupply = init.some((event) => event.kind === 'supply' && switchedAgain.has(event.name))
  const codes = new Set(packetsIn(resume).map(({ bytes }) => bytes[0]))
  const startsAfresh =
    addedSwitches(resume, init).length === 0 && packetsIn(init).every(({ bytes }) => codes.has(bytes[0]))
  return startsAfresh || sharesSupply ? RESUME : INIT_IN_RESUME
}

const POWER_UP_WORDS = new Map<readonly string[], string>([
  [RESUME, 'that of resume'],
  [INIT_IN_RESUME, "that of resume, with init's ahead of its first packet"],
  [RESUME_WHEN_OFF, 'that of resume after a suspend'],
])

/** Where the power-up is `init` alone, the check of the second power cycle tells how `resume` differs. */
export function reportUseOfResume(
  run: Run,
  entries: readonly string[],
  init: readonly DriverEvent[],
  done: readonly DriverEvent[],
): void {
  const [first] = entries === RESUME ? [...init, ...done] : done
  if (entries === INIT || !first) return
  // What an `init` that is set aside does out of sight may be all that makes it differ.
  run.findings.push(...furtherFindings(init, done))
  const isIdle = !init.some(({ kind }) => kind !== 'wait')
  const unfinished = turnsDisplayOn(done) && !turnsDisplayOn(init) && 'does not turn the display on'
  const added = addedSwitches(init, done)
  const unswitched = added.length > 0 && `does not switch ${added.slice(0, 6).join(', ')}`
  const lack = packetsIn(init).length === 0 ? 'sends no packet' : unswitched || unfinished || 'does less than resume'
  const message = `init ${lack}, so the descriptor's power-up is ${POWER_UP_WORDS.get(entries) ?? 'init and then resume'}`
  run.findings.push(
    CODE_RULES.finding('code-cycle-differs', message, {
      ...inCode(first.calls[0] ?? first.place),
      severity: isIdle ? 'info' : 'warning',
    }),
  )
}
