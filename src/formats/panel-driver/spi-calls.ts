// The statement that sends one command over SPI. The kernel's mipi_dbi helpers have no form that keeps the first error.
import type { DsiMeaning } from '../../panel/dsi/decoder.ts'
import type { DsiPacket } from '../../panel/dsi/packets.ts'
import { blocks, type Code, call, cFunction, cMacro, sleep } from './c-code.ts'
import { CommandWords, type SequenceCalls, sequenceContext } from './command-words.ts'
import type { Driver } from './driver.ts'

const WRITE = blocks(
  cFunction(
    'void send_command',
    ['struct sequence_context *dbi_ctx', 'const u8 *data', 'size_t size'],
    ['\tstruct mipi_dbi *dbi = dbi_ctx->dbi;', '\tint ret;'],
    ['\tif (dbi_ctx->accum_err)', '\t\treturn;'],
    [
      '\tret = mipi_dbi_command_stackbuf(dbi, data[0], data + 1, size - 1);',
      '\tif (ret) {',
      '\t\tdbi_ctx->accum_err = ret;',
      ...call('\t\tdev_err', ['&dbi->spi->dev', '"Failed to send command %#02x: %d\\n"', 'data[0]', 'ret']),
      '\t}',
    ],
  ),
  cMacro('dbi_write_seq(dbi_ctx, seq...)', [
    'static const u8 d[] = { seq };',
    '',
    'send_command(dbi_ctx, d, ARRAY_SIZE(d));',
  ]),
)

export class SpiCalls implements SequenceCalls {
  readonly error = 'dbi_ctx.accum_err'
  readonly #words: CommandWords

  constructor({ prefix }: Driver) {
    this.#words = new CommandWords(prefix)
  }

  context(): string {
    return '\tstruct sequence_context dbi_ctx = { .dbi = &ctx->dbi };'
  }

  /** Every SPI driver has a command to send. */
  definitions(): Code {
    return blocks(this.#words.definitions(), sequenceContext('struct mipi_dbi *dbi'), WRITE)
  }

  wait(ms: number): Code {
    return sleep(ms)
  }

  write({ bytes }: DsiPacket, meaning: DsiMeaning, standard?: string): Code {
    return call('\tdbi_write_seq', ['&dbi_ctx', ...this.#words.of(bytes, meaning, standard)])
  }
}
