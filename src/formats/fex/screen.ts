// The keys of one of Allwinner's screens, which are the same in a FEX file and in an lcd0 node.

import type { Finding } from '../../panel/finding.ts'
import { KeyAccount } from '../../panel/keys.ts'
import type { Panel } from '../../panel/panel.ts'
import type { Collector, Place } from '../../panel/rules.ts'
import { LCD_HARMLESS, OFF_AT_ZERO } from './harmless.ts'
import { FEX_RULES } from './rules.ts'

/** A value that is neither a number nor a text, such as a pin, is `true`. */
export type ScreenValue = number | string | true

export class Screen {
  readonly findings: Finding[] = []
  readonly report: Collector<typeof FEX_RULES>
  private readonly values: ReadonlyMap<string, ScreenValue>
  private readonly account = new KeyAccount(LCD_HARMLESS, OFF_AT_ZERO)

  constructor(values: ReadonlyMap<string, ScreenValue>, place: Place) {
    this.values = values
    this.report = FEX_RULES.collector(this.findings, () => place)
  }

  has(key: string): boolean {
    return this.values.has(key)
  }

  /** The first of `keys` that the screen has, or else the first. Generations of the driver differ in some names. */
  spelling(...keys: [string, ...string[]]): string {
    return keys.find((key) => this.has(key)) ?? keys[0]
  }

  /** What `meaning` makes of the key's number. The key counts as used only if that is something. */
  take<Meaning>(key: string, meaning: (value: number) => Meaning | undefined, absent?: number): Meaning | undefined {
    const value = this.values.get(key) ?? absent
    const result = typeof value === 'number' ? meaning(value) : undefined
    if (result === undefined) this.account.drop(key)
    else this.account.use(key)
    return result
  }

  number(key: string): number | undefined {
    return this.take(key, (value) => value)
  }

  text(key: string): string | undefined {
    const value = this.values.get(key)
    if (typeof value !== 'string') return undefined
    this.account.use(key)
    return value.slice(0, 100) || undefined
  }

  drop(...keys: string[]): void {
    for (const key of keys) this.account.drop(key)
  }

  reportUnread(panel: Panel): void {
    const asksForNothing = (key: string) =>
      this.values.get(key) === '' || (this.values.get(key) === 0 && OFF_AT_ZERO.includes(key))
    const keys = this.account.unused(this.values.keys(), panel).filter((key) => !asksForNothing(key))
    if (keys.length > 0)
      this.report('lcd-unread-key', `the descriptor does not hold ${this.account.listed(keys, this.values.keys())}`)
  }
}
