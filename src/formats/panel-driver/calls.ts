// The statement that sends one packet, in the helpers that the target kernel has.
import type { DsiMeaning } from '../../panel/dsi/decoder.ts'
import { type DsiPacket, PACKET_TYPES } from '../../panel/dsi/packets.ts'
import { isKernelFeature } from '../kernel/target/features.ts'
import { blocks, type Code, call, cFunction, cMacro, sleep } from './c-code.ts'
import { CommandWords, hexList, type SequenceCalls, sequenceContext } from './command-words.ts'
import { type Driver, isDual, linksOf } from './driver.ts'

const CONTEXT = '&dsi_ctx'
const TEAR_MODES = ['MIPI_DSI_DCS_TEAR_MODE_VBLANK', 'MIPI_DSI_DCS_TEAR_MODE_VHBLANK']

type Arguments = (parameters: readonly number[]) => string[] | undefined

const word = (high = 0, low = 0) => `0x${((high << 8) | low).toString(16).padStart(4, '0')}`
const none: Arguments = (parameters) => (parameters.length === 0 ? [] : undefined)
const span: Arguments = ([a, b, c, d]) => [word(a, b), word(c, d)]

/** The commands with a `_multi` helper, and the arguments, if any, for which it sends these very bytes. */
const DCS_HELPERS: { [Name in NonNullable<DsiMeaning['command']>]?: Arguments } = {
  nop: none,
  soft_reset: none,
  enter_sleep_mode: none,
  exit_sleep_mode: none,
  set_display_off: none,
  set_display_on: none,
  set_tear_off: none,
  set_column_address: span,
  set_page_address: span,
  set_pixel_format: hexList,
  set_tear_on: ([mode = 0]) => (mode in TEAR_MODES ? TEAR_MODES.slice(mode, mode + 1) : undefined),
  set_tear_scanline: ([high, low]) => [word(high, low)],
  // The helper sends the low byte first, so it would show a wider code with its bytes swapped.
  set_display_brightness: ([low, high]) => (high === 0 ? [word(high, low)] : undefined),
}

/** The further parameter of a `mipi_dsi_` function, as it is declared and as it is passed on. */
const PARAMETERS: Record<string, [declaration: string, name: string]> = {
  compression_mode: ['bool enable', 'enable'],
  picture_parameter_set: ['const struct drm_dsc_picture_parameter_set *pps', 'pps'],
}

const BOTH_LINKS = [
  '/* Sends one command over both links */',
  ...cMacro('both_links(func, dsi_ctx, links, ...)', [
    'typeof(dsi_ctx) context = (dsi_ctx);',
    'int i;',
    '',
    'for (i = 0; i < 2; i++) {',
    '\tcontext->dsi = (links)[i];',
    '\tfunc(context, ##__VA_ARGS__);',
    '}',
  ]),
]

/** Writes calls, and collects the definitions that stand in for helpers which the kernel lacks. */
export class Calls implements SequenceCalls {
  readonly error = 'dsi_ctx.accum_err'
  readonly #driver: Driver
  readonly #hasMulti: boolean
  readonly #definitions = new Map<string, Code>()
  readonly #words: CommandWords
  /** Whether the write in hand goes over two links. */
  #toBothLinks = false

  constructor(driver: Driver) {
    this.#driver = driver
    this.#words = new CommandWords(driver.prefix)
    this.#hasMulti = ['dcs_write_seq', 'generic_write_seq', 'generic_write'].every((name) =>
      this.#has(`mipi_dsi_${name}_multi`),
    )
  }

  context(): string {
    if (!this.#hasMulti) {
      this.#definitions.set('context', sequenceContext('struct mipi_dsi_device *dsi'))
    }
    return `\t${this.#contextType} dsi_ctx = { .dsi = ${linksOf(this.#driver)[0]} };`
  }

  definitions(): Code {
    const context = this.#definitions.get('context') ?? []
    const names = this.#words.definitions()
    return blocks(names, context, ...[...this.#definitions.values()].filter((code) => code !== context))
  }

  wait(ms: number): Code {
    if (ms === 0) return []
    return sleep(ms, (name) => (this.#hasMulti && this.#has(`mipi_dsi_${name}`) ? CONTEXT : undefined))
  }

  /** A packet for one link goes to the device that the context holds. */
  write({ type, bytes, link }: DsiPacket, meaning: DsiMeaning, standard?: string): Code {
    const { command } = meaning
    this.#toBothLinks = isDual(this.#driver) && link === undefined
    if (command === 'turn_on_peripheral' || command === 'shutdown_peripheral') return this.#plain(command)
    if (command === 'compression_mode') return this.#compression(String(bytes[0] === 1))
    if (command === 'picture_parameter_set') {
      return ['\tdrm_dsc_pps_payload_pack(&pps, &ctx->dsc);', ...this.#plain(command, '&pps')]
    }
    if (bytes.length === 0)
      return this.#send(this.#hasMulti ? 'mipi_dsi_generic_write_multi' : this.#ownWrite('generic'), ['NULL', '0'])
    const isGeneric = PACKET_TYPES.get(type)?.kind === 'generic'
    // The helpers send DCS packets, so a generic one only gets the name of its command.
    const helped = command && !isGeneric && this.#helper(command, bytes.slice(1))
    if (helped) return helped
    return this.#sequence(isGeneric ? 'generic' : 'dcs', this.#words.of(bytes, meaning, standard))
  }

  #helper(command: NonNullable<DsiMeaning['command']>, parameters: readonly number[]): Code | undefined {
    const helper = `mipi_dsi_dcs_${command}_multi`
    const args = this.#hasMulti && this.#has(helper) && DCS_HELPERS[command]?.(parameters)
    return args ? this.#send(helper, args) : undefined
  }

  get #contextType(): string {
    return this.#hasMulti ? 'struct mipi_dsi_multi_context' : 'struct sequence_context'
  }

  #has(name: string): boolean {
    return isKernelFeature(name) && this.#driver.target.has(name)
  }

  /** A call of a function or macro whose first argument is the context, for each link. */
  #send(name: string, args: readonly string[]): Code {
    if (!this.#toBothLinks) return call(`\t${name}`, [CONTEXT, ...args])
    if (!this.#has('mipi_dsi_dual')) {
      this.#definitions.set('both_links', BOTH_LINKS)
      return call('\tboth_links', [name, CONTEXT, 'ctx->dsi', ...args])
    }
    const links = linksOf(this.#driver)
    if (name.endsWith('_seq_multi')) return call(`\t${name.replace('dsi_', 'dsi_dual_')}`, [CONTEXT, ...links, ...args])
    return call('\tmipi_dsi_dual', [name, CONTEXT, ...links, ...args])
  }

  #sequence(kind: 'dcs' | 'generic', bytes: readonly string[]): Code {
    if (this.#hasMulti) return this.#send(`mipi_dsi_${kind}_write_seq_multi`, bytes)
    const name = `${kind}_write_seq`
    if (!this.#definitions.has(name)) {
      const body = ['static const u8 d[] = { seq };', '', `${this.#ownWrite(kind)}(dsi_ctx, d, ARRAY_SIZE(d));`]
      this.#definitions.set(name, cMacro(`${name}(dsi_ctx, seq...)`, body))
    }
    return this.#send(name, bytes)
  }

  #ownWrite(kind: 'dcs' | 'generic'): string {
    return this.#wrapper(
      kind === 'dcs' ? 'dcs_write_buffer' : 'generic_write',
      ['const u8 *data', 'size_t size'],
      ['data', 'size'],
    )
  }

  #compression(enable: string): Code {
    const extended = 'mipi_dsi_compression_mode_ext_multi'
    if (this.#has('mipi_dsi_compression_mode_multi') || !this.#hasMulti || !this.#has(extended)) {
      return this.#plain('compression_mode', enable)
    }
    return this.#send(extended, [enable, 'MIPI_DSI_COMPRESSION_DSC', '0'])
  }

  /** Calls `mipi_dsi_NAME`, through its `_multi` form where there is one. */
  #plain(name: string, ...args: string[]): Code {
    const multi = `mipi_dsi_${name}_multi`
    if (this.#hasMulti && this.#has(multi)) return this.#send(multi, args)
    const parameter = PARAMETERS[name]
    return this.#send(this.#wrapper(name, parameter?.slice(0, 1) ?? [], parameter?.slice(1) ?? []), args)
  }

  /** Defines a function that calls `mipi_dsi_NAME` unless an earlier call has failed, and returns its name. */
  #wrapper(name: string, parameters: string[], args: string[]): string {
    const own = `send_${name}`
    this.#definitions.set(
      own,
      cFunction(
        `void ${own}`,
        [`${this.#contextType} *dsi_ctx`, ...parameters],
        ['\tint ret;'],
        ['\tif (dsi_ctx->accum_err)', '\t\treturn;'],
        [
          ...call(`\tret = mipi_dsi_${name}`, ['dsi_ctx->dsi', ...args]),
          '\tif (ret < 0) {',
          '\t\tdsi_ctx->accum_err = ret;',
          '\t\tdev_err(&dsi_ctx->dsi->dev, "Failed to send a command: %d\\n", ret);',
          '\t}',
        ],
      ),
    )
    return own
  }
}
