// What the user can tell a run that the driver's file does not.

import type { OpenInclude } from '../c/preprocess/includes.ts'
import type { MacroOptions } from '../c/preprocess/user-macros.ts'
import { givenProperties } from '../formats/devicetree/given-properties.ts'
import { usageError } from '../panel/errors.ts'
import type { RunOptions } from './driver-run.ts'

/** The options of `readDriver`. */
export interface DriverOptions extends MacroOptions {
  /** Opens the headers that lie beside the file. Without it, no include is followed. */
  openInclude?: OpenInclude
  /** The panel's answers to reads, each as `COMMAND=BYTES` in hex, such as `0xDA=81` or `04=38 21 1F`. */
  replies?: string[]
  /** The properties of the panel's device-tree node, each as `NAME=VALUE`, or as `NAME` for a flag. */
  properties?: string[]
}

const HEX_BYTE = /^(?:0x[\da-f]{1,2}|[\da-f]{2})$/i

function parseReply(text: string): [number, number[]] {
  const [command = '', answer = '', extra] = text.split('=')
  const words = [command.trim(), ...(answer.match(/[^\s,]+/g) ?? [])]
  if (extra !== undefined || words.length < 2 || !words.every((word) => HEX_BYTE.test(word)))
    throw usageError(
      `--reply ${JSON.stringify(text.slice(0, 60))} is malformed; write the command and its answer in hex, such as 0x04=38,21,1F`,
    )
  const [code = 0, ...bytes] = words.map((word) => Number.parseInt(word, 16))
  return [code, bytes]
}

export const runOptions = ({ replies = [], properties }: DriverOptions): RunOptions => ({
  replies: new Map(replies.map(parseReply)),
  properties: givenProperties(properties),
})
