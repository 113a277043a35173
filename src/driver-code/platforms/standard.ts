// The C library, and the integer types that every platform has.
import { copyOfCells } from '../../c/run/reference.ts'
import { CHAR, pointerTo, VOID } from '../../c/run/types.ts'
import { NULL, STRING_BLOCK, truthOf, type Value } from '../../c/run/values.ts'
import { latin1Bytes } from '../../support/bytes.ts'
import { type Call, textAt } from '../call.ts'
import { constants, each, type Library, names } from '../platform-table.ts'

const WIDTHS = { 8: 'char', 16: 'short', 32: 'int', 64: 'long' }
const INTEGER_TYPES = Object.entries(WIDTHS).map(
  ([bits, type]) => `
typedef unsigned ${type} u${bits}, __u${bits}, uint${bits}_t, __le${bits}, __be${bits};
typedef signed ${type} s${bits}, __s${bits}, int${bits}_t;`,
)

const headers = `${INTEGER_TYPES.join('')}
typedef unsigned long size_t, uintptr_t, ulong;
typedef long ssize_t, intptr_t, ptrdiff_t;
typedef unsigned uint;
typedef unsigned short ushort;
typedef unsigned char uchar;
typedef _Bool bool;
#define UINT8_MAX 0xff
#define UINT16_MAX 0xffff
#define UINT32_MAX 0xffffffff
#define true 1
#define false 0
#define NULL ((void *)0)
#define __func__ "function"
#define __FUNCTION__ __func__
#define __FILE__ "file"
#define __LINE__ 0
#define __packed __attribute__((packed))
#define __aligned(bytes)
#define offsetof(type, member) ((size_t)&((type *)0)->member)
#define container_of(inner, type, member) ((type *)((char *)(inner) - offsetof(type, member)))
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define BIT(index) (1UL << (index))
#define GENMASK(high, low) ((2UL << (high)) - (1UL << (low)))
#define DIV_ROUND_UP(a, b) (((a) + (b) - 1) / (b))
#define min(a, b) ({ typeof((a) + (b)) first_ = (a), second_ = (b); first_ < second_ ? first_ : second_; })
#define max(a, b) ({ typeof((a) + (b)) first_ = (a), second_ = (b); first_ < second_ ? second_ : first_; })
#define likely(test) (test)
#define unlikely(test) (test)
#define static_assert(...)
#define _Static_assert(...)
`

/** A new block, as a `void *`. Without `isZeroed`, its bytes are unknown until they are written. */
export function allocate({ machine }: Call, size: number, isZeroed: boolean): Value {
  const block = machine.meter.allocate('allocated memory', size, isZeroed ? 0 : undefined)
  return { kind: 'pointer', type: pointerTo(VOID), block, offset: 0 }
}

/** An array in a struct from a missing header has no address. It reads as a plain 0, where NULL is a pointer. */
const isForeignArray = (call: Call) => call.value(0).kind === 'integer'

export function copyMemory(call: Call): Value {
  // Such an array usually takes a name. Other bytes might be sent later, so they must not be lost.
  const from = call.value(1)
  if (isForeignArray(call) && from.kind === 'pointer' && from.block?.name === STRING_BLOCK) return call.value(0)
  const length = call.size(2)
  call.machine.meter.spendBytes(length)
  if (length > 0) call.object(0).write(copyOfCells(call.machine.meter, call.object(1).cells(length)))
  return call.value(0)
}

function fillMemory(call: Call): Value {
  const [value, length] = [call.value(1), call.size(2)]
  if (length !== 0 && !(isForeignArray(call) && truthOf(value) === false))
    call.object(0).fill(value.kind === 'unknown' ? value : call.byte(1), length)
  return call.value(0)
}

/** With the cause of the pointer or of the first character, if that is known. */
function unknownText(call: Call, index: number): Value {
  const value = call.value(index)
  const first = value.kind === 'pointer' ? value.block?.cells[value.offset] : value
  const cause = typeof first === 'object' && first.kind === 'unknown' ? first.cause : undefined
  return cause?.remedy
    ? call.unknown(cause.text, cause.remedy)
    : call.unknown(`${call.name}() is given a text that is not known`)
}

const ofTexts = (compute: (call: Call, ...texts: string[]) => number, count: number) => (call: Call) => {
  const texts = Array.from({ length: count }, (_, index) => call.text(index))
  const known = texts.filter((text) => text !== undefined)
  return known.length === count ? compute(call, ...known) : unknownText(call, texts.indexOf(undefined))
}

const order = (a: string, b: string) => Number(a > b) - Number(a < b)

function compareMemory(call: Call): Value | number {
  const [a = [], b = []] = [0, 1].map((index) => call.object(index).as(CHAR).cells(call.number(2)))
  const at = a.findIndex((cell, index) => cell !== b[index] || typeof cell !== 'number')
  const [left, right] = [a[at], b[at]]
  if (at < 0) return 0
  if (typeof left === 'number' && typeof right === 'number') return left - right
  return call
    .object(typeof left === 'number' ? 1 : 0)
    .as(CHAR, at)
    .load()
}

/** The text is not formatted, so the buffer is unknown afterwards. */
function formatText(call: Call): Value {
  const text = call.unknown(`the text that ${call.name}() writes is not known`)
  if (!isForeignArray(call)) call.object(0).as(CHAR).store(text)
  return text
}

const wholeText = (call: Call, index: number) => textAt(call.machine, call.value(index), Number.POSITIVE_INFINITY)

function copyText(call: Call): Value | number {
  const text = wholeText(call, 1)
  const fits = text !== undefined && (call.values.length < 3 || text.length < call.size(2))
  if (!fits || isForeignArray(call) || call.object(0).type.kind !== 'integer') return formatText(call)
  call.object(0).fill(0, call.name === 'strncpy' ? call.size(2) : text.length + 1)
  call.object(0).write([...latin1Bytes(text)])
  return /^str[ls]/.test(call.name) ? text.length : call.value(0)
}

function findText(call: Call): Value {
  const [whole, part] = [wholeText(call, 0), wholeText(call, 1)]
  if (whole === undefined || part === undefined) return call.unknown('strstr() is given a text that is not known')
  return whole.includes(part) ? call.object(0).as(CHAR, whole.indexOf(part)).address : NULL
}

export const standard: Library = {
  headers,
  constants: constants(
    'E',
    'PERM=1 NOENT IO=5 NXIO AGAIN=11 NOMEM ACCES FAULT BUSY=16 NODEV=19 INVAL=22 NOSPC=28 RANGE=34 NOSYS=38 NODATA=61 OPNOTSUPP=95 TIMEDOUT=110 REMOTEIO=121 PROBE_DEFER=517 NOTSUPP=524',
  ),
  functions: {
    ...each('memcpy memmove', copyMemory),
    memset: fillMemory,
    memcmp: compareMemory,
    malloc: (call) => (call.board.fails(call.name) ? NULL : allocate(call, call.size(0), false)),
    calloc: (call) => (call.board.fails(call.name) ? NULL : allocate(call, call.size(0) * call.size(1), true)),
    strlen: ofTexts((_, text = '') => text.length, 1),
    strcmp: ofTexts((_, a = '', b = '') => order(a, b), 2),
    strncmp: ofTexts((call, a = '', b = '') => order(a.slice(0, call.number(2)), b.slice(0, call.number(2))), 2),
    ...each('sprintf snprintf scnprintf strcat', formatText),
    ...each('strcpy strncpy strlcpy strscpy', copyText),
    strstr: findText,
    abs: (call) => Math.abs(call.number(0)),
    __builtin_ffsll(call) {
      const value = call.machine.known(call.value(0), 'the mask')
      return value ? (value & -value).toString(2).length : 0
    },
  },
  harmless: names('printf puts free assert'),
  undefinedMacros: names('__cplusplus'),
}
