// The body of one sequence's function.
import type { DsiDecoder } from '../../panel/dsi/decoder.ts'
import type { Dsi, DsiLinkMode, DsiSequenceName } from '../../panel/dsi/dsi.ts'
import { actionsOf, type DsiPacket, usualMode } from '../../panel/dsi/packets.ts'
import { type DsiSwitch, isResetPin, STOPPING } from '../../panel/dsi/switches.ts'
import { type Code, sleep, when } from './c-code.ts'
import type { SequenceCalls } from './command-words.ts'
import { type Driver, linksOf, switchLinkMode } from './driver.ts'
import { setPin } from './pins.ts'
import type { Stopwatch } from './stopwatch.ts'
import { switchSupply } from './supplies.ts'

/** A paragraph of code ends after a wait of this many ms. */
const LONG_WAIT = 20

/** What the sequences of one mode share. `decoder` carries the panel's register page from one to the next. */
export interface SequenceScope {
  driver: Driver
  calls: SequenceCalls
  decoder: DsiDecoder
  stopwatch: Stopwatch
}

interface Traits {
  isStopping: boolean
  hasSwitches: boolean
  /** The function has the context of its writes. */
  hasContext: boolean
}

/** Paragraphs: one starts at each page switch, after each long wait, and between writes and switches. */
class Statements {
  usesRet = false
  readonly #scope: SequenceScope
  readonly #traits: Traits
  readonly #lines: string[] = []
  readonly #usualMode: DsiLinkMode
  #mode: DsiLinkMode
  /** The link that the context holds, if that is known. */
  #link: number | undefined = 0
  #last: 'write' | 'switch' | undefined
  #usesLabel = false

  constructor(scope: SequenceScope, traits: Traits) {
    this.#scope = scope
    this.#traits = traits
    this.#usualMode = usualMode(scope.driver.dsi)
    this.#mode = this.#usualMode
  }

  write(packet: DsiPacket): void {
    const { driver, calls, decoder, stopwatch } = this.#scope
    const { link } = packet
    const meaning = decoder.decode(packet)
    stopwatch.write(meaning, link)
    this.#useMode(packet.mode)
    if (meaning.kind === 'page-switch' || this.#last === 'switch') this.#paragraph()
    if (link !== undefined && link !== this.#link) this.#lines.push(`\tdsi_ctx.dsi = ${linksOf(driver)[link]};`)
    this.#lines.push(...calls.write(packet, meaning, meaning.command ?? decoder.asDcs(packet.bytes)))
    this.#link = link
    this.#last = 'write'
  }

  switch(change: DsiSwitch): void {
    const { isStopping, hasContext } = this.#traits
    if (this.#last === 'write') {
      this.#paragraph()
      if (!isStopping) this.#leaveIf(this.#scope.calls.error)
    }
    this.#last = 'switch'
    this.#scope.stopwatch.switch(change)
    if (isResetPin(change) && change.on) this.#scope.decoder.reset()
    if (change.kind === 'pin') this.#lines.push(setPin(change.name, change.on))
    else if (!change.on || isStopping) this.#lines.push(`\t${switchSupply(change.name, change.on)};`)
    else {
      const error = hasContext ? this.#scope.calls.error : 'ret'
      this.usesRet = !hasContext
      this.#lines.push(`\t${error} = ${switchSupply(change.name, true)};`)
      this.#leaveIf(error)
    }
  }

  wait(ms: number): void {
    const { isStopping, hasSwitches } = this.#traits
    this.#scope.stopwatch.wait(ms)
    // The waits between pins and supplies are kept even after a failed write.
    const isKept = hasSwitches && (isStopping || this.#last !== 'write')
    this.#lines.push(...(isKept ? sleep(ms) : this.#scope.calls.wait(ms)))
    if (ms >= LONG_WAIT) this.#paragraph()
  }

  /** All the lines, which leave the link in its usual mode. */
  end(): Code {
    if (this.#usesLabel) {
      this.#paragraph()
      this.#lines.push('out:', ...switchLinkMode(this.#scope.driver, this.#usualMode))
    } else this.#useMode(this.#usualMode)
    return this.#lines.at(-1) === '' ? this.#lines.slice(0, -1) : this.#lines
  }

  #paragraph(): void {
    if (this.#lines.at(-1)) this.#lines.push('')
  }

  #useMode(mode: DsiLinkMode): void {
    if (mode === this.#mode) return
    this.#mode = mode
    this.#paragraph()
    this.#lines.push(...switchLinkMode(this.#scope.driver, mode), '')
  }

  #leaveIf(error: string): void {
    const isUsual = this.#mode === this.#usualMode
    this.#usesLabel ||= !isUsual
    this.#lines.push(`\tif (${error})`, isUsual ? `\t\treturn ${error};` : '\t\tgoto out;', '')
  }
}

/** The paragraphs of a sequence's function; none if it does nothing. */
export function sequenceBody(scope: SequenceScope, dsi: Dsi, name: DsiSequenceName): Code[] {
  const actions = actionsOf(dsi, name)
  const hasSwitches = actions.some(({ change }) => change)
  const hasContext = !hasSwitches || actions.some(({ packet }) => packet)
  const statements = new Statements(scope, { isStopping: STOPPING.includes(name), hasSwitches, hasContext })
  for (const { packet, change, waitMs } of actions) {
    if (change) statements.switch(change)
    if (packet) statements.write(packet)
    if (waitMs > 0) statements.wait(waitMs)
  }
  const lines = statements.end()
  if (lines.length === 0) return []
  if (!hasContext) return [when(statements.usesRet, '\tint ret;'), lines, ['\treturn 0;']]
  const sendsPps = dsi[name]?.some(({ pps }) => pps)
  const locals = [scope.calls.context(), ...when(sendsPps, '\tstruct drm_dsc_picture_parameter_set pps;')]
  return [locals, lines, [`\treturn ${scope.calls.error};`]]
}
