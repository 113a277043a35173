// The least of PDF that tests and benchmarks need.

/**
 * A PDF with each page's text in Courier. As in a real table, every cell is placed on its own.
 * @param {string[]} pages
 * @param {{ sideways?: boolean, trailer?: string, catalog?: string, content?: string, drawings?: string[], encoding?: string }} options
 */
export function pdfOf(
  pages,
  { sideways = false, trailer = '', catalog = '', content = '', drawings = [], encoding = '/WinAnsiEncoding' } = {},
) {
  const draw = (line, row) =>
    Array.from(line.matchAll(/\S+(?: \S+)*/g), ({ 0: cell, index }) => {
      const [x, y] = [20 + 4.8 * index, 1180 - 11 * row]
      const matrix = sideways ? `0 1 -1 0 ${1200 - y} ${x}` : `1 0 0 1 ${x} ${y}`
      return `BT /F 8 Tf ${matrix} Tm (${cell.replace(/[()\\]/g, '\\$&')}) Tj ET`
    }).reverse()
  const objects = [
    `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, page) => `${4 + 2 * page} 0 R`).join(' ')}] >>`,
    `<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding ${encoding} >>`,
    ...pages.flatMap((text, page) => {
      const stream = [content, drawings[page] ?? '', ...text.split('\n').flatMap(draw)].join('\n')
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 1200 1200] /Resources << /Font << /F 3 0 R >> >> /Contents ${5 + 2 * page} 0 R >>`,
        `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
      ]
    }),
  ]
  let file = '%PDF-1.4\n'
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`
    file += `${index + 1} 0 obj\n${object}\nendobj\n`
  }
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${trailer} >>\nstartxref\n${file.length}\n%%EOF\n`
  return Buffer.from(file + table + end, 'latin1')
}
