// PDF.js inflates a stream whatever its size, so the streams are measured first.
import { oversizedPdf } from '../../../formats/datasheet/pdf/engine.ts'
import { bigEndian, concatBytes, indexOfMarker, latin1Text } from '../../../support/bytes.ts'
import { MIB } from '../../../support/size-limit.ts'

const MOST_INFLATED = 128 * MIB
const LONGEST_DICTIONARY = 1000

const hasZlibHeader = (data: Uint8Array | undefined) =>
  data !== undefined && data.length > 2 && (data[0] ?? 0) % 16 === 8 && bigEndian(data, 0, 2) % 31 === 0

/** The bytes that a stream inflates to, through every layer. Counting stops past `room`. */
async function inflatedSize(stream: Uint8Array, room: number): Promise<number> {
  if (!hasZlibHeader(stream)) return 0
  const { readable, writable } = new DecompressionStream('deflate')
  const [reader, writer] = [readable.getReader(), writable.getWriter()]
  // A damaged or encrypted stream is for PDF.js to judge.
  const ignore = () => undefined
  writer.write(stream as Uint8Array<ArrayBuffer>).catch(ignore)
  writer.close().catch(ignore)
  const innerLayer: Uint8Array[] = []
  let size = 0
  while (size <= room) {
    const chunk: Uint8Array | undefined = (await reader.read().catch(ignore))?.value
    if (!chunk) break
    if (hasZlibHeader(size === 0 ? chunk : innerLayer[0])) innerLayer.push(chunk)
    size += chunk.length
  }
  await reader.cancel().catch(ignore)
  return size > room ? size : size + (await inflatedSize(concatBytes(innerLayer), room - size))
}

/** The streams of the file, less the pictures, which are never decoded here. */
function* streamsOf(file: Uint8Array): Generator<Uint8Array> {
  for (let at = indexOfMarker(file, 'stream'); at >= 0; at = indexOfMarker(file, 'stream', at)) {
    const keyword = at
    const lineEnd = /^\r?\n/.exec(latin1Text(file.subarray(at + 6, at + 8)))?.[0] ?? ''
    at += 'stream'.length + lineEnd.length
    if (!lineEnd || latin1Text(file.subarray(Math.max(keyword - 3, 0), keyword)) === 'end') continue
    const end = indexOfMarker(file, 'endstream', at)
    const before = latin1Text(file.subarray(Math.max(keyword - LONGEST_DICTIONARY, 0), keyword))
    if (!/\/Subtype\s*\/Image/.test(before.split(/\d obj/).at(-1) ?? ''))
      yield file.subarray(at, end < 0 ? undefined : end)
    if (end < 0) return
    at = end
  }
}

export async function refuseIfInflatesTooFar(file: Uint8Array): Promise<void> {
  let room = MOST_INFLATED
  for (const stream of streamsOf(file)) {
    room -= await inflatedSize(stream, room)
    if (room >= 0) continue
    throw oversizedPdf(`it inflates past the PDF limit of ${MOST_INFLATED / MIB} MiB`)
  }
}
