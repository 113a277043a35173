import { hexBytes } from '../../../src/panel/dsi/commands.ts'
import { firmwareActions } from '../../../src/panel/spi/mipi-dbi.ts'
import { readContent } from '../../../src/source/read-content.ts'

export const readText = (text: string | Uint8Array, options = {}) => readContent(Buffer.from(text), 'file', options)
export const onlyReadingOf = async (text, options = {}) => (await readText(text, options)).readings[0]

/** What an SPI panel is sent, such as `11, 120 ms, 3A 55`. */
export const spiWords = ({ panel }) =>
  firmwareActions(panel.spi)
    .flatMap(({ bytes, waitMs }) => [...(bytes ? [hexBytes(bytes)] : []), ...(waitMs ? [`${waitMs} ms`] : [])])
    .join(', ')

export const messagesOf = ({ findings }, rule: string) =>
  findings.flatMap((finding) => (finding.rule === rule ? finding.message : [])).join('\n')
