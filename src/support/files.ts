import {
  closeSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { type ErrorCode, PanelkitError } from '../panel/errors.ts'
import { MIB } from './size-limit.ts'

const CODES: Record<string, ErrorCode> = { ENOENT: 'not-found', EACCES: 'permission', EPERM: 'permission' }

/** A system error as `cannot read FILE: no such file or directory`. */
export function fileError(action: string, cause: unknown): PanelkitError {
  if (cause instanceof PanelkitError) return cause
  const { code = '', errno = 0, message } = cause as NodeJS.ErrnoException
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message
  return new PanelkitError(CODES[code] ?? 'io', `cannot ${action}: ${reason}`, { cause })
}

/** Sleeps for 5 ms, before another try on a non-blocking file descriptor. */
export const pause = (): void => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5)

/** Waits for at least one byte, and gives 0 only at the end. */
function readSome(fd: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(fd, into)
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === 'EOF') return 0
      if (code !== 'EAGAIN') throw error
      pause()
    }
  }
}

function readToEnd(fd: number, name: string, limit: number): Buffer {
  const refusal = () => new PanelkitError('too-large', `${name} is past the input limit of ${limit / MIB} MiB`)
  const { size } = fstatSync(fd)
  if (size > limit) throw refusal()
  let buffer = Buffer.allocUnsafe(size > 0 ? size + 1 : 65536)
  let length = 0
  for (;;) {
    if (length > limit) throw refusal()
    if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(length * 2, limit + 1))
    const read = readSome(fd, buffer.subarray(length))
    if (read === 0) return buffer.subarray(0, length)
    length += read
  }
}

let vet: ((path: string) => void) | undefined

/** From now on, `readBounded` first gives each path to `check`, which throws to refuse it. Every source is read that way. */
export function vetReads(check: (path: string) => void): void {
  vet = check
}

/** Reads a file, or standard input for `-`. A pipe or device is read no further than `limit` bytes. */
export function readBounded(path: string, limit: number): Buffer {
  const name = path === '-' ? 'standard input' : path
  let fd: number | undefined
  try {
    vet?.(path)
    if (path !== '-') fd = openSync(path, 'r')
    return readToEnd(fd ?? 0, name, limit)
  } catch (cause) {
    throw fileError(`read ${name}`, cause)
  } finally {
    if (fd !== undefined) closeSync(fd)
  }
}

/** The file that a path finally names, which need not exist. */
function followLinks(path: string): string {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
    ? followLinks(resolve(dirname(path), readlinkSync(path)))
    : path
}

/** Replaces a file whole or not at all. Links are followed and the mode is kept; a pipe or device is written in place. */
export function writeAtomically(path: string, data: string | Uint8Array, { flush = true } = {}): void {
  let temporary: string | undefined
  try {
    const existing = statSync(path, { throwIfNoEntry: false })
    if (existing && !existing.isFile()) {
      writeFileSync(path, data)
      return
    }
    // A rename would replace even a read-only file. Opening it first fails as a plain write would.
    if (existing) closeSync(openSync(path, 'a'))
    const target = followLinks(path)
    const candidate = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.${Date.now()}.tmp`)
    const fd = openSync(candidate, 'wx')
    temporary = candidate
    try {
      if (existing) fchmodSync(fd, existing.mode & 0o777)
      writeFileSync(fd, data)
      // A flush takes milliseconds, so callers that write many generated files turn it off.
      if (flush) fsyncSync(fd)
    } finally {
      closeSync(fd)
    }
    renameSync(temporary, target)
  } catch (cause) {
    if (temporary) rmSync(temporary, { force: true })
    throw fileError(`write ${path}`, cause)
  }
}
