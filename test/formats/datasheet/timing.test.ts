// From a timing table to a mode, or to a question. The expected figures are worked out by hand from each table.
import { expect, test } from 'vitest'
import { checkPanel } from '../../../src/index.ts'
import { applySettings } from '../../../src/panel/settings.ts'
import { pdfOf } from './pdf-writer.js'
import { figuresOf, fixture, marksOf, read } from './support.ts'

const HEADER = '|Item|Min|Typ|Max|Unit|'
const CLOCK = '|Clock frequency|-|30|50|MHz|'
const H = '|Horizontal period|-|928|-|clock|'
const V = '|Vertical period|-|525|-|line|'
const porches = (axis: string, front: string, sync: string, back: string) =>
  Object.entries({ 'front porch': front, 'pulse width': sync, 'back porch': back })
    .map(([name, figures]) => `|${axis} ${name}|${figures.includes('|') ? figures : `-|${figures}|-`}||`)
    .join('\n')

async function sheet(rows: string[], link = '24-bit parallel RGB') {
  const overview = `TFT LCD module specification\n|Luminance|300 cd/m2|\n|Contrast ratio|500|\n|Resolution|800 x 480|\n|Active area|152.4 x 91.44 mm|\n|Interface|${link}|`
  const result = await read([overview, HEADER, ...rows].join('\n'))
  expect(checkPanel(result.panel).filter(({ rule }) => rule === 'mode-limits')).toEqual([])
  return result
}
const across = async (rows: string[]) => figuresOf((await sheet([CLOCK, H, ...rows, V])).panel).slice(2, 5)

test.for<[string, string, number[]]>([
  ['printed porches', porches('Horizontal', '118', '5', '5'), [118, 5, 5]],
  [
    'a sync that is called Width-Active',
    `|Hsync Width-Active tWH|3|5|7|tCLK|\n|Horizontal back porch|3|5|7|tCLK|`,
    [118, 5, 5],
  ],
  ['porches that have only a minimum', porches('Horizontal', '4|-|-', '120', '4|-|-'), [4, 120, 4]],
  ['a back porch whose maximum is small', porches('Horizontal', '1|-|-', '1|-|8', '1|-|10'), [110, 8, 10]],
  ['a back porch that includes the sync', porches('Horizontal', '40', '48', '88'), [40, 48, 40]],
  [
    'a row for sync and back porch together',
    '|HSYNC Pulse Width|-|30|-|tCLK|\n|HSYNC Width + Back Porch|-|88|-|tCLK|',
    [40, 30, 58],
  ],
  ['a row in falling order that the total confirms', porches('Horizontal', '40', '1|48|87', '87|40|1'), [40, 48, 40]],
])('the porches are right with %s', async ([, rows, expected]) => {
  expect(await across([rows])).toEqual(expected)
})

test.for<[string, string[], RegExp]>([
  [
    'porches that cannot reach the total',
    [CLOCK, H, porches('Horizontal', '1|-|9', '1|-|9', '1|-|9'), V],
    /cannot add up/,
  ],
  ['porches that miss the total', [CLOCK, H, porches('Horizontal', '40', '48', '50'), V], /total is 928, but/],
  ['a frame rate outside its limits', [CLOCK, H, V, '|Frame rate|50|-|55|Hz|'], /61.6 Hz, which is outside/],
  [
    'a frame rate that needs too fast a clock',
    ['|Clock frequency|-|-|25|MHz|', H, V, '|Frame rate|-|60|-|Hz|'],
    /29.232 MHz is outside/,
  ],
  ['a porch in no clear column', [CLOCK, H, 'Horizontal back porch 20 40 clock', V], /could not be read as part/],
  ['no clock', [H, V], /no typical clock/],
  ['totals for twice the lines', [CLOCK, H, '|Vertical period|-|1050|-|line|', '|Frame rate|-|31|-|Hz|'], /do not fit/],
  [
    'two sets that both fit',
    [CLOCK, '|Clock frequency|-|33.3|50|MHz|', H, '|Horizontal period|-|1056|-|clock|', V],
    /several sets.*928 × 525.*1056 × 525/,
  ],
])('a table with %s is a question', async ([, rows, reason]) => {
  const { panel, timingQuestion } = await sheet(rows)
  expect(panel.modes).toBeUndefined()
  expect(timingQuestion).toMatchObject({ cause: 'ambiguous', text: expect.stringMatching(reason) })
  expect(timingQuestion?.fields.filter(({ path }) => /clock|active|Porch|syncLen/.test(path))).toHaveLength(9)
})

test('of sets in alternate rows, the one that fits the resolution is read, and the other is named', async () => {
  const rows = ['|Clock frequency|-|117|-|MHz|', CLOCK, '|Horizontal period|-|1856|-|clock|', H]
  const { panel } = await sheet([...rows, '|Vertical period|-|1050|-|line|', V])
  expect(panel.modes).toMatchObject([{ clock: 30000, htotal: 928, vtotal: 525 }])
  expect(panel.inferred?.['modes.0.clock']).toMatch(/117 MHz, 1856 × 1050.*does not fit/)
})

test('a table for 60 Hz is read, though one for 50 Hz comes first', async () => {
  const { panel } = await sheet(['|Clock frequency|-|24.4|-|MHz|', H, V, HEADER, CLOCK, H, V])
  expect(panel.modes?.[0]?.clock).toBe(30000)
})

const NO_TOTALS = [porches('Horizontal', '40', '48', '88'), porches('Vertical', '13', '3', '32')]

test('with no total, a back porch that may include the sync is a question', async () => {
  const { panel, timingQuestion } = await sheet([CLOCK, ...NO_TOTALS])
  expect([panel.modes, panel.limits?.hbackPorch]).toEqual([undefined, undefined])
  expect(timingQuestion?.text).toMatch(/whether its back porch includes the sync/)
  expect(
    (await read(fixture('winstar-sync-in-porch.txt').replace(/.*Period Time.*\n/g, ''))).panel.modes,
  ).toBeUndefined()
})

test.for([
  { megahertz: 29.23, htotal: 928, vtotal: 525 },
  { megahertz: 30.92, htotal: 976, vtotal: 528 },
])('a clock of $megahertz MHz at 60 Hz settles it', async ({ megahertz, ...totals }) => {
  const { panel } = await sheet([`|Clock frequency|-|${megahertz}|-|MHz|`, '|Frame rate|-|60|-|Hz|', ...NO_TOTALS])
  expect(panel.modes).toMatchObject([totals])
})

test('a back porch that is shorter than the sync cannot include it', async () => {
  const { panel } = await sheet([CLOCK, porches('Horizontal', '40', '48', '40'), porches('Vertical', '13', '30', '2')])
  expect(panel.modes).toMatchObject([{ htotal: 928, vtotal: 525 }])
})

test('periods in µs and ms are counted in clocks and lines', async () => {
  const { panel } = await sheet([
    '|Frame period|20|16.67|14.29|ms|',
    '|One line scanning period|-|31.75|-|us|',
    '|Horizontal display period|-|24.1|-|us|',
    '|Clock frequency|-|33.26|-|MHz|',
  ])
  expect(panel.modes).toMatchObject([{ clock: 33260, htotal: 1056, vtotal: 525 }])
  expect(panel.limits?.refresh).toEqual({ min: 50, typ: 59.99, max: 69.98 })
  expect(panel.inferred?.['modes.0.hbackPorch']).toMatch(/times × its clock/)
})

test('a sheet with no table says so', async () => {
  expect((await sheet(['|Supply voltage|3.0|3.3|3.6|V|'])).timingQuestion?.cause).toBe('not-found')
})

test('HTML keeps its signs, entities and line numbers', async () => {
  const row = (cells: string) => `<tr>\n<td>${cells.replaceAll('|', '<td>')}</tr>`
  const html = [
    '<style>td { width: 9 }</style><p>Resolution 800 &times; 480</p><!-- Resolution\n640 x 480 -->',
    '<p>Active area 152.4&nbsp;&#215;&#x20;91.44 mm, if 0<T1<10</p><table>',
    ...['Item|Min|Typ|Max|Unit', 'Clock frequency|&ndash;|30<sup>2</sup>|50|MHz'].map(row),
    ...['Horizontal period|&mdash;|9<b>28</b>|&minus;|clock', 'Vertical period|-|525|-|line'].map(row),
  ]
  const { panel, said } = await read(html.join('\n'))
  expect(panel).toMatchObject({ size: { width: 152.4 }, modes: [{ clock: 30000, hdisplay: 800, htotal: 928 }] })
  expect(said('read').find(({ path }) => path === 'limits.htotal')?.location).toBe('line 8')
})

const DUAL = '2 channel LVDS'
const RATE = '|Frame rate|-|60|-|Hz|'
const clockAt = (figures: string) => `|Clock frequency|${figures}|MHz|`
const lineOf = (figures: string) => `|Horizontal period|${figures}|clock|`
const HALF_LINE = lineOf('-|464|-')
const HALF_ACTIVE = '|Horizontal display area|-|400|-|clock|'

// The whole panel has 928 × 525 pixels, which 30 MHz scans at 61.6 Hz.
test.for<[string, string[], string]>([
  ["one link's clock and line", [clockAt('-|15|-'), HALF_LINE, V], DUAL],
  ["one link's clock", [clockAt('-|15|-'), H, V], DUAL],
  ["one link's line", [CLOCK, HALF_LINE, V], DUAL],
  ['the whole panel', [CLOCK, H, V], DUAL],
  ["one link's clock, and no link count", [clockAt('-|15|-'), H, V], 'LVDS'],
  ["one link's active pixels, and no link count", [CLOCK, HALF_ACTIVE, HALF_LINE, V], 'LVDS'],
])('a table for two links may give %s', async ([, rows, link]) => {
  expect((await sheet(rows, link)).panel).toMatchObject({
    links: 2,
    modes: [{ clock: 30000, htotal: 928, vtotal: 525 }],
  })
})

test("the table's frame rate, and not 60 Hz, tells one link's clock from the panel's", async () => {
  const { panel } = await sheet([clockAt('-|29.23|-'), H, V, '|Frame rate|-|120|-|Hz|'], DUAL)
  expect(panel.modes?.[0]?.clock).toBe(58460)
  expect(panel.inferred?.['limits.clock']).toContain('clock is for one of 2 links')
})

test.for([
  ['12|-|18', { min: 24000, max: 36000 }],
  ['24|-|36', { min: 24000, max: 36000 }],
] as const)('limits of %s MHz with no typical figures are scaled to the whole panel', async ([figures, clock]) => {
  const rows = [clockAt(figures), lineOf('440|-|500'), '|Vertical period|500|-|550|line|']
  expect((await sheet(rows, DUAL)).panel.limits).toEqual({
    clock,
    htotal: { min: 880, max: 1000 },
    vtotal: { min: 500, max: 550 },
  })
})

test('the clock of a parallel panel is never doubled, and one that is far off gives no mode', async () => {
  const { panel, timingQuestion } = await sheet([clockAt('-|15|-'), H, V])
  expect([panel.modes, panel.links, panel.limits?.clock]).toEqual([undefined, undefined, undefined])
  expect(timingQuestion?.text).toContain('30.8 Hz')
  // The suggestion is 928 × 525 × 60 Hz.
  expect(timingQuestion?.fields.find(({ path }) => path.endsWith('clock'))?.suggestion).toBe('29232')
})

test.for([
  [30, true, false],
  [20, true, true],
  [45, true, true],
  [130, false, true],
] as const)('with no frame rate, %i MHz gives a mode: %s, and a warning: %s', async ([megahertz, hasMode, isOdd]) => {
  const { panel, warnings } = await sheet([clockAt(`-|${megahertz}|-`), H, V])
  expect([panel.modes !== undefined, /which is unusual/.test(warnings.join())]).toEqual([hasMode, isOdd])
})

test('a table for two links contradicts a sheet that names one', async () => {
  const { panel, warnings } = await sheet([CLOCK, HALF_ACTIVE, HALF_LINE, V], '1 channel LVDS')
  expect([panel.links, warnings.join()]).toEqual([1, expect.stringContaining('one of 2')])
})

test('a clock that is worked out from the frame rate is marked as inferred', async () => {
  const { panel } = await sheet([H, V, RATE])
  expect([panel.modes?.[0]?.clock, panel.inferred?.['modes.0.clock']]).toEqual([
    29232,
    expect.stringContaining('totals × 60 Hz'),
  ])
})

// 30 MHz gives 61.58 Hz.
test.for([
  ['50|-|61', true, { min: 50, max: 61 }],
  ['62|-|70', true, { min: 62, max: 70 }],
  ['50|60|60', true, { typ: 60 }],
  ['63|-|70', true, undefined],
  ['65|-|70', false, { min: 65, max: 70 }],
] as const)('frame rates of %s give a mode: %s, and the limits %j', async ([figures, hasMode, refresh]) => {
  const { panel } = await sheet([CLOCK, H, V, `|Frame rate|${figures}|Hz|`])
  expect([panel.modes !== undefined, panel.limits?.refresh]).toEqual([hasMode, refresh])
})

test.for<[string, string[], RegExp]>([
  ['a clock below its own minimum', [clockAt('35|-|50'), H, V, RATE], /29.232 MHz is outside/],
  ['a clock that is out of order', [clockAt('40|30|50'), H, V], /no typical clock/],
  [
    'a blanking outside its limits',
    [CLOCK, H, '|Horizontal blanking|10|-|100|clock|', V],
    /blanking of 128 is outside/,
  ],
  ['a total that is no more than the active pixels', [CLOCK, lineOf('-|800|-'), V], /no typical horizontal total/],
  [
    'minimum porches that exceed the total',
    [CLOCK, H, porches('Horizontal', '50|-|-', '50|-|-', '50|-|-'), V],
    /cannot add up/,
  ],
  [
    'a sync that is longer than sync and back porch together',
    [CLOCK, H, '|HSYNC Pulse Width|-|90|-|tCLK|\n|HSYNC Width + Back Porch|-|88|-|tCLK|', V],
    /cannot add up/,
  ],
  ['three clocks a pixel', [clockAt('-|88|-'), lineOf('-|2784|-'), V], /do not fit/],
  ['no total on one axis', [CLOCK, H, NO_TOTALS[1]!], /includes the sync/],
  ['no totals, and a clock that fits neither reading', [clockAt('-|28|-'), RATE, ...NO_TOTALS], /includes the sync/],
  ['two sets that differ only in the clock', [CLOCK, H, V, HEADER, clockAt('-|29|-'), H, V], /several sets/],
  ['two sets that differ only in the line', [CLOCK, H, V, HEADER, CLOCK, lineOf('-|940|-'), V], /several sets/],
  ['two sets that differ only in the frame', [CLOCK, H, V, HEADER, CLOCK, H, V.replace('525', '530')], /several sets/],
])('a table with %s gives no mode', async ([, rows, reason]) => {
  const { panel, timingQuestion } = await sheet(rows)
  expect([panel.modes, timingQuestion?.text]).toEqual([undefined, expect.stringMatching(reason)])
})

const OTHER_LINE = lineOf('-|940|-')

test.for<[string, string[], string[]]>([
  ['has no vertical figures', [CLOCK, OTHER_LINE], [CLOCK, H, V]],
  ['has no clock or frame rate', [lineOf('-|940|-'), V], [CLOCK, H, V]],
  [
    'contradicts itself',
    [CLOCK, OTHER_LINE, V, '|Vertical blanking|50|45|40|line|', '|Horizontal blanking|-|100|-|clock|'],
    [CLOCK, H, V],
  ],
  ['gives no porches', [CLOCK, OTHER_LINE, V], [CLOCK, H, porches('Horizontal', '40', '48', '40'), V]],
  ['does not name the resolution', [CLOCK, OTHER_LINE, V], [CLOCK, '|Horizontal display area|-|800|-|clock|', H, V]],
])('a set that %s is passed over for a later one', async ([, first, second]) => {
  expect((await sheet([...first, HEADER, ...second], 'LVDS')).panel.modes).toMatchObject([{ htotal: 928 }])
})

test.for<[string, string[], string, number[]]>([
  // The front porch and the sync each get at most a third of what is open, in whole pixels on each link.
  ['a short blanking', [lineOf('-|860|-')], 'LVDS', [20, 20, 20]],
  ['a short blanking on two links', [lineOf('-|866|-')], DUAL, [22, 22, 22]],
  ['an odd third on two links', [lineOf('-|864|-')], DUAL, [20, 20, 24]],
  ['one printed porch', [lineOf('-|860|-'), '|Horizontal back porch|-|30|-|clock|'], 'LVDS', [10, 20, 30]],
  ['a back porch with a large minimum', [H, '|Horizontal back porch|100|-|-|clock|'], 'LVDS', [27, 1, 100]],
  ['a porch that is fixed by its bounds', [H, porches('Horizontal', '8|-|8', '20', '-|-|-')], 'LVDS', [8, 20, 100]],
  ['one porch that is longer than the blanking', [H, '|Horizontal back porch|1|216|255|clock|'], 'RGB', [42, 32, 54]],
  ['porches that miss the total on eDP', [H, porches('Horizontal', '40', '48', '50')], 'eDP', [40, 48, 40]],
  ['a blanking that misses the total', [H, '|Horizontal blanking|-|100|-|clock|'], 'RGB', [42, 32, 54]],
  ['a porch in no clear column on LVDS', [H, 'Horizontal back porch 20 40 clock'], 'LVDS', [42, 32, 54]],
  ['a porch in no clear column on eDP', [H, 'Horizontal back porch 20 40 clock'], 'eDP', [42, 32, 54]],
])('the blanking is split, and marked as inferred, with %s', async ([, rows, link, expected]) => {
  const { panel } = await sheet([CLOCK, ...rows, V], link)
  expect(figuresOf(panel).slice(2, 5)).toEqual(expected)
  expect(marksOf(panel).join()).toMatch(/\bh(?:syncLen|backPorch)/)
})

test('a mode whose figures are all printed is not marked as inferred, and its rows are the limits', async () => {
  const rows = [
    CLOCK,
    HALF_ACTIVE.replace('400', '800'),
    H,
    NO_TOTALS[0]!.replace('88', '40'),
    V,
    porches('Vertical', '13', '3', '29'),
  ]
  const { panel } = await sheet(rows)
  expect([figuresOf(panel), marksOf(panel)]).toEqual([[30000, 800, 40, 48, 40, 480, 13, 3, 29], []])
  expect(
    Object.keys(panel.limits!)
      .filter((name) => name.startsWith('h'))
      .sort(),
  ).toEqual(['hbackPorch', 'hfrontPorch', 'hsyncLen', 'htotal'])
})

test('with no total, the front porch and a row for sync and back porch together give it', async () => {
  const rows =
    '|Horizontal front porch|-|40|-|clock|\n|Horizontal back porch|-|58|-|clock|\n|HSYNC Width + Back Porch|-|88|-|tCLK|'
  expect(figuresOf((await sheet([CLOCK, rows, V])).panel).slice(2, 5)).toEqual([40, 30, 58])
})

test('a row that is out of order keeps its typical figure only if the total confirms it', async () => {
  const backPorch = async (figures: string) =>
    (await sheet([CLOCK, H, porches('Horizontal', '40', '48', figures), V], 'LVDS')).panel.limits?.hbackPorch
  expect([await backPorch('87|40|1'), await backPorch('87|50|1')]).toEqual([{ typ: 40 }, undefined])
})

test('times are counted with the finest line period, and the frame from its rate', async () => {
  // 15.24 ms ÷ 480 lines is 31.75 µs, which is 1056 clocks. The rounded 31.8 µs would be 1058.
  const { panel } = await sheet([
    '|Vertical display period|-|15.24|-|ms|',
    '|One line scanning period|-|31.8|-|us|',
    '|Clock frequency|-|33.26|-|MHz|',
    RATE,
  ])
  expect(panel.modes).toMatchObject([{ htotal: 1056, vtotal: 525 }])
  // A count from a rounded time is no limit.
  expect([panel.limits?.htotal, panel.limits?.vtotal]).toEqual([undefined, undefined])
})

test('a total whose minimum is its maximum is the typical one', async () => {
  expect((await sheet([CLOCK, lineOf('928|-|928'), V])).panel.modes?.[0]?.htotal).toBe(928)
})

test('lines are not rounded to the number of links', async () => {
  // A third of 9 lines is 3.
  const { panel } = await sheet([clockAt('-|27|-'), H, V.replace('525', '489')], DUAL)
  expect(figuresOf(panel).slice(6)).toEqual([3, 3, 3])
})

test("one link's clock settles whether the back porch includes the sync", async () => {
  const { panel } = await sheet([clockAt('-|14.615|-'), RATE, ...NO_TOTALS], DUAL)
  expect(panel.modes).toMatchObject([{ clock: 29230, htotal: 928, vtotal: 525 }])
})

test('a clock does not settle that where both readings give nearly the same frame rate', async () => {
  // 928 × 525 and 927 × 524 are 0.3 % apart.
  const rows = [porches('Horizontal', '40', '1', '87'), porches('Vertical', '13', '1', '31')]
  expect((await sheet([clockAt('-|29.23|-'), RATE, ...rows])).panel.modes).toBeUndefined()
})

test('printed porches that exceed the total are not replaced on a parallel panel', async () => {
  const rows = [H, '|Horizontal front porch|-|100|-|clock|', '|Horizontal back porch|-|100|-|clock|']
  expect((await sheet([CLOCK, ...rows, V])).panel.modes).toBeUndefined()
})

test('a sync that was split from the back porch by rule is marked as inferred', async () => {
  const { panel } = await sheet([CLOCK, H, '|HSYNC Width + Back Porch|-|88|-|tCLK|', V])
  expect([figuresOf(panel).slice(2, 5), panel.inferred?.['modes.0.hsyncLen']]).toEqual([
    [40, 1, 87],
    expect.stringContaining('split into sync 1, back porch 87'),
  ])
})

test('a sheet that names two links is not contradicted by a table for the whole panel', async () => {
  expect((await sheet([CLOCK, H, V], DUAL)).warnings.join()).not.toContain('link(s)')
})

test("an active time that disagrees with the line's period does not replace it", async () => {
  const rows = ['|Vertical display period|-|15.5|-|ms|', '|One line scanning period|-|31.75|-|us|']
  const { panel } = await sheet([...rows, '|Clock frequency|-|33.26|-|MHz|', V])
  expect(panel.modes).toMatchObject([{ htotal: 1056, vtotal: 525 }])
})

test.for([
  ['24-bit parallel RGB', 528],
  ['1 channel LVDS', 528],
  [DUAL, undefined],
  ['LVDS', undefined],
] as const)('with no resolution, a line shorter than the height on %s has the total %s', async ([link, htotal]) => {
  const rows = ['|Horizontal display area|-|480|-|clock|', lineOf('-|528|-'), '|Vertical display area|-|800|-|line|']
  const overview = `TFT LCD module specification\n|Luminance|300 cd/m2|\n|Contrast ratio|500|\n|Interface|${link}|`
  const { panel } = await read([overview, HEADER, clockAt('-|26|-'), ...rows, V.replace('525', '820')].join('\n'))
  expect(panel.modes?.[0]?.htotal).toBe(htotal)
})

test('only the figures that the table does not print are marked, and each can be set or confirmed', async () => {
  const { panel, said } = await sheet([
    CLOCK,
    H,
    porches('Horizontal', '40', '48', '88'),
    V,
    '|VS pulse width|-|3|-|line|',
  ])
  expect(marksOf(panel)).toEqual(['hbackPorch', 'vfrontPorch', 'vbackPorch'])
  expect(said('inferred').filter(({ path }) => path.startsWith('modes'))).toHaveLength(3)
  expect(marksOf(applySettings(panel, ['inferred.modes.0.hbackPorch=', 'modes.0.vfrontPorch=3']))).toEqual([
    'vbackPorch',
  ])
  expect(marksOf(applySettings(panel, ['inferred.modes.0=']))).toEqual([])
  expect(marksOf(applySettings({ ...panel, inferred: { 'modes.0': 'by rule' } }, ['inferred.modes.0=']))).toEqual([])
})

test("a porch with the other axis's name is placed by the sum, or else is a question", async () => {
  const down = (front: number) =>
    `|VS pulse width|1|1|3|line|\n|VS back porch|31|31|29|line|\n|HS front porch|5|${front}|200|line|`
  const rows = [CLOCK, H, porches('Horizontal', '40', '48', '40'), HEADER, V]
  expect(figuresOf((await sheet([...rows, down(13)])).panel).slice(6)).toEqual([13, 1, 31])
  expect((await sheet([...rows, down(20)])).timingQuestion?.text).toContain('HS front porch')
})

test('a sync and a front porch that add up only under the other name are exchanged, and marked', async () => {
  const { panel, warnings } = await sheet([CLOCK, H, porches('Horizontal', '1|-|40', '16|82|200', '46'), V])
  expect(figuresOf(panel).slice(2, 5)).toEqual([82, 1, 45])
  expect([marksOf(panel), warnings.join()]).toEqual([
    expect.arrayContaining(['hfrontPorch']),
    expect.stringContaining('exchanged'),
  ])
})

test.for([
  [628, 928],
  [639, undefined],
])('a total of %i, outside its own limits, gives %s where the parts add up to 928', async ([typ, htotal]) => {
  const { panel } = await sheet([CLOCK, lineOf(`900|${typ}|1000`), porches('Horizontal', '40', '40', '48'), V])
  expect(panel.modes?.[0]?.htotal).toBe(htotal)
})

test.for<[string, string[]]>([
  ['clock', ['|Clock frequency|-|30|-|Mcps|', H, V, RATE]],
  ['total', [CLOCK, '|Horizontal period|-|928|-|bytes|', V]],
])('an unknown unit of the %s is a question', async ([, rows]) => {
  const { panel, timingQuestion } = await sheet(rows, 'LVDS')
  expect([panel.modes, timingQuestion?.text]).toEqual([undefined, expect.stringMatching(/unit "\w+" is not known/)])
})

test('a longer word that holds a key word names no row', async () => {
  const { panel } = await sheet([
    CLOCK,
    '|Horizontal bandwidth|-|20|-|clock|',
    '|Horizontal period (otherwise)|-|928|-|clock|',
    V,
  ])
  expect([panel.modes?.[0]?.htotal, panel.limits?.hsyncLen]).toEqual([928, undefined])
})

test("of a chip's tables with no active rows, the one whose caption names the resolution is read", async () => {
  const other = ['Timing for 640RGB x 480', HEADER, clockAt('-|26|-'), lineOf('-|840|-'), V]
  expect((await sheet([...other, 'Timing for 800RGB x 480', HEADER, CLOCK, H, V])).panel.modes).toMatchObject([
    { htotal: 928 },
  ])
  expect((await sheet(other)).panel.modes).toBeUndefined()
})

test.for([
  [70, [70, 38, 20]],
  [71, [42, 32, 54]],
] as const)(
  'a drawn example with a front porch of %i gives %j, since only one that adds up counts',
  async ([front, expected]) => {
    const table = `TFT LCD module specification, luminance, contrast ratio\nResolution 800 x 480\nActive area 152.4 x 91.44 mm
Item                 Min    Typ    Max    Unit
Clock frequency      -      30     -      MHz
Horizontal period    -      928    -      clock
Vertical period      -      525    -      line`
    const example = `An example of a line\n             20dots\n   38dots                        ${front}dots\n                     800 dots`
    expect(figuresOf((await read(pdfOf([table, example]))).panel).slice(2, 5)).toEqual(expected)
  },
)

test('a picture on a page with no heading is offered, and the controller is named', async () => {
  const text = `TFT LCD module specification, luminance, contrast ratio\nResolution 800 x 480\nActive area 152.4 x 91.44 mm\nDriver IC ST7262
Item  Min  Typ  Max  Unit\nSupply voltage  3.0  3.3  3.6  V\n1. Optical characteristics\nThe figures are measured in a dark room.`
  const drawings = ['', 'q 600 0 0 300 100 500 cm BI /W 2 /H 2 /BPC 8 /CS /G ID abcd EI Q']
  const { timingQuestion } = await read(
    pdfOf([text, '', '2. Handling\nKeep the module away from water.'], { drawings }),
  )
  expect(timingQuestion).toMatchObject({
    cause: 'not-found',
    likelyPages: [2],
    text: expect.stringMatching(/ST7262.*--timing-from/),
  })
})

test('of sets side by side, the one under the resolution is read', async () => {
  const { panel } = await sheet([
    '|Size|640 x 480|800 x 480|\n|Item|Min|Typ|Max|Min|Typ|Max|Unit|\n|Clock frequency|20|26|50|20|30|50|MHz|',
    '|Horizontal period|810|840|999|810|928|999|clock|\n|Vertical period|500|525|600|500|525|600|line|',
  ])
  expect(panel.modes).toMatchObject([{ clock: 30000, htotal: 928 }])
})

test('a figure that can be read in two ways is a question', async () => {
  const overview = 'TFT LCD module, luminance, contrast ratio\nResolution 800 x 480\nInterface LVDS'
  const { panel, timingQuestion } = await read([overview, HEADER, clockAt('-|30,000|-'), H, V, RATE].join('\n'))
  expect([panel.modes, timingQuestion?.text]).toEqual([undefined, expect.stringContaining('may mean 30 or 30000')])
})
