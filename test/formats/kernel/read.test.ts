import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { getPanel, listPanels } from '../../../src/catalog/index.ts'
import { checkPanel } from '../../../src/check/check-panel.ts'
import { readKernelSource } from '../../../src/formats/kernel/read.ts'
import { readKernelTree } from '../../../src/formats/kernel/read-tree.ts'
import { toKernelEntries, toKernelEntry } from '../../../src/formats/kernel/write.ts'
import { PanelkitError } from '../../../src/panel/errors.ts'
import { panelSchema } from '../../../src/panel/schema/schema.ts'
import { runs } from '../../support/arbitraries.ts'
import { panelkit, tempDir } from '../../support/cli.ts'
import { DPI, DSI, FRAGMENT } from './samples.ts'

const first = (text: string | Uint8Array) => readKernelSource(text).readings[0]!
const edited = (from: string, to: string, prefix = '') => first(prefix + FRAGMENT.replace(from, to))
const said = ({ findings }: { findings: { rule: string; severity: string; message: string }[] }) =>
  findings.map(({ rule, severity, message }) => `${severity} ${rule} ${message}`).join('\n')

const PANEL = {
  compatible: 'acme,wv70',
  connector: 'lvds',
  bpc: 8,
  busFormat: 'RGB888_1X7X4_SPWG',
  size: { width: 152, height: 91 },
  modes: [
    {
      clock: 33300,
      hdisplay: 800,
      hsyncStart: 840,
      hsyncEnd: 968,
      htotal: 1056,
      vdisplay: 480,
      vsyncStart: 490,
      vsyncEnd: 492,
      vtotal: 525,
      flags: ['NHSYNC', 'NVSYNC'],
    },
  ],
  delay: { prepare: 20 },
}

describe('fragments', () => {
  it.for<[string, string | Uint8Array]>([
    ['as pasted', FRAGMENT],
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${FRAGMENT.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['on one line', FRAGMENT.replace(/\s+/g, ' ')],
    ['with no-break spaces', FRAGMENT.replaceAll('\t', '\u00a0')],
    ['as a patch', `Subject: it's new\n@@ -1 +1 @@\n-\t.bpc = 6,\n${FRAGMENT.replace(/^/gm, '+')}`],
    ['with nested designators', FRAGMENT.replace(/\.delay = \{.*?\},/s, '.delay.prepare = 20,')],
    ['with members by position', FRAGMENT.replace(/\.size = \{.*?\},/s, '{ 152, 91 },')],
    ['with no spaces around =', FRAGMENT.replaceAll(' = ', '=')],
    ['with the vrefresh of old kernels', FRAGMENT.replace('.flags', '.vrefresh = 60, .flags')],
    ["with a fork's generic row", `${FRAGMENT}.compatible = "simple-panel", .data = NULL, }`],
    ['with a cast', FRAGMENT.replace('.data = ', '.data = (void *)')],
    ['with flags as a number', FRAGMENT.replace(/\.flags = .*/, '.flags = 0xa,')],
    [
      'with decoys',
      `// struct panel_desc a = {};\n/* struct panel_desc b = {}; */ char *s = "struct panel_desc c = { /*";\n${FRAGMENT}`,
    ],
  ])('%s', ([, text]) => {
    const { readings, findings } = readKernelSource(text)
    expect([findings, readings.map((reading) => [reading.panel, reading.findings])]).toEqual([[], [[PANEL, []]]])
  })

  it('takes a lone mode, and a lone eDP row from standard input', () => {
    expect(first(FRAGMENT.split('\n\n')[0]!).panel).toEqual({ modes: PANEL.modes })
    const input = `EDP_PANEL_ENTRY('B', 'O', 'E', 0x0a1b, &delay_200_500_e50_p2e80, "N\\"1"),`
    expect(JSON.parse(panelkit(['import', '-'], { input }).stdout)).toMatchObject({
      model: 'N"1',
      edid: { vendor: 'BOE', productId: 0xa1b },
      delay: { hpdAbsent: 200, unprepare: 500, enable: 50, prepareToEnable: 80 },
      inferred: { delay: expect.stringContaining('delay_200_500_e50_p2e80') },
    })
  })

  it('reads back what is written', () => {
    expect(first(toKernelEntry(DPI)).panel.timings).toEqual(DPI.timings)
    expect(first(toKernelEntry(DSI)).panel).toMatchObject({ dsi: DSI.dsi, modes: DSI.modes, delay: DSI.delay })
    const code = toKernelEntries(listPanels().map((panel) => ({ panel, findings: [] })))
    expect(toKernelEntries(readKernelSource(code).readings)).toBe(code)
  })

  it('does not make a mode preferred that the driver does not prefer', () => {
    const code = toKernelEntry(getPanel('auo,b154pw04-v2')).replace(/.*\.type.*\n/, '')
    expect(toKernelEntry(first(code).panel)).toBe(code)
  })
})

describe('constants and the preprocessor', () => {
  it.for([
    ['1056 * 525 * 60 / 1000', 33264],
    ['(0x10 + 010 + 0b1) << 2 | 1', 101],
    ['100UL - -3 % 2', 101],
    ['7 - 2 - 1', 4],
    ['10 + 2 * 3', 16],
    ['10 + 010', 18],
    ['1 < 2 && !0 ? BIT(4) : 0', 16],
    ['SUM * 2', 5],
    ['LONG', 9],
  ] as const)('%s', ([text, value]) => {
    const macros = '#define SUM 1 + 2 // sum\n#define LONG (SUM + \\\n 6)\n#define CALL(x) x\n'
    expect(edited('33300', text, macros).panel.modes![0]!.clock).toBe(value)
  })

  it.for(['1 / 0', '-1', '1 << 31', '1 << 9999', 'OTHER', 'SELF', 'CALL', '1 +', '33.3', '09', 'system("ls")'])(
    '%s is an error, not a figure',
    (text) => {
      const reading = edited('33300', text, '#define SELF SELF\n#define CALL(x) +1\n')
      expect(reading.panel.modes).toBeUndefined()
      expect(said(reading)).toMatch(/^error kernel-unreadable line 4: .clock is/)
    },
  )

  it('follows conditions that the file settles', () => {
    const branches =
      '\n#if 0\n.bpc = 1,\n#if 1\n.bpc = 2,\n#endif\n#elif defined(A) && A > 1\n.bpc = 6,\n#else\n.bpc = 3,\n#endif\n'
    expect(edited('.bpc = 8,', branches, '#define A 2\n')).toMatchObject({ panel: { bpc: 6 }, findings: [] })
  })

  it.for([
    ['', '\n#ifdef CONFIG_A\n.bpc = 6,\n#else\n.bpc = 8,\n#endif\n', 18],
    ['', '.bpc = 6,\n#ifdef CONFIG_A\n#else\n.bpc = 8,\n#endif\n', 18],
    ['#if IS_ENABLED(CONFIG_A)\n#define BPC 6\n#else\n#define BPC 8\n#endif\n', '.bpc = BPC,', 1],
    ['#ifdef CONFIG_A\n#define SIX 1\n#endif\n', '\n#if SIX\n.bpc = 6,\n#endif\n', 1],
  ] as const)('reports one that it does not settle: %#', ([prefix, text, line]) => {
    const reading = edited('.bpc = 8,', text, prefix)
    expect(reading.panel.bpc).toBe(6)
    expect(said(reading)).toMatch(`warning kernel-conditional line ${line}:`)
  })
})

describe('forks and faults', () => {
  it.for([
    ['.bpc = 8,', '.bpc = 8, .init_seq = { 1, 2 },', 'warning kernel-unknown-field line 17: .init_seq'],
    ['.prepare = 20,', '.prepare = 20, .reset = 5,', 'warning kernel-unknown-field line 23: .reset ("5")'],
    ['.clock', '.pad = f(1, 2), .clock', 'warning kernel-unknown-field line 2: .pad'],
    [
      '.clock',
      '.vrefresh = 50, .clock',
      'warning kernel-vrefresh line 2: .vrefresh says 50 Hz, but the clock and totals give 60.1',
    ],
    ['num_modes = 1', 'num_modes = 2', 'error kernel-mode-count line 15: .num_modes is 2 but acme_wv70_mode holds 1'],
    ['.num_modes = 1,', '', 'error kernel-mode-count line 15: .num_modes is 0'],
    ['DRM_MODE_FLAG_NVSYNC', 'DISPLAY_FLAGS_VSYNC_HIGH', 'warning kernel-foreign-flag line 11'],
  ])('%s → %s is a finding that costs nothing else', ([from, to, finding]) => {
    const reading = edited(from!, to!)
    expect(said(reading)).toContain(finding)
    expect(reading.panel).toEqual(PANEL)
  })

  it.for([
    ['RGB888_1X7X4_SPWG', 'VENDOR_1X9', 'kernel-unreadable line 25'],
    ['&acme_wv70_mode', '&elsewhere', 'kernel-unreadable line 15'],
    ['DRM_MODE_FLAG_NHSYNC', 'BIT(20)', 'kernel-unreadable line 11: .flags has bits 0x100000'],
    ['CONNECTOR_LVDS', 'CONNECTOR_eDP', 'kernel-edp-in-simple line 26'],
    ['"acme,wv70"', '"acme wv70"', 'kernel-unreadable line 30'],
  ])('%s → %s is an error', ([from, to, finding]) => expect(said(edited(from!, to!))).toContain(`error ${finding}`))

  it('a broken entry does not cost the next', () => {
    const { readings } = readKernelSource(`static const struct panel_desc cut = { .size = { .width = (1,\n${FRAGMENT}`)
    expect(said(readings[0]!)).toContain('line 1: the initialiser of cut is cut short')
    expect(readings[1]).toMatchObject({ panel: PANEL, findings: [] })
  })

  it('reports duplicates and rows that lead nowhere', () => {
    const source = readKernelSource(`${FRAGMENT}${FRAGMENT}.compatible = "acme,x", .data = &x`)
    expect(source.readings).toHaveLength(1)
    expect(said(source)).toMatch(
      /acme_wv70 is defined again.*"acme,wv70" is listed again.*kernel-no-descriptor line 65/s,
    )
  })

  it('says so where there is no panel, or no tree', () => {
    expect(() => readKernelSource('struct panel_desc;')).toThrow(/defines no panel_desc/)
    expect(() => readKernelTree(tempDir())).toThrow(/no kernel tree/)
  })
})

describe('old kernels', () => {
  const edp = (delays: string) => first(FRAGMENT.replace('.prepare = 20,', delays).replace('_LVDS', '_eDP'))

  // The old driver waits prepare, and then hpd_absent_delay as well. panel-edp waits the longer of its two.
  it.for([
    ['.prepare = 20, .hpd_absent_delay = 180,', { hpdReliable: 20, hpdAbsent: 200 }],
    ['.hpd_absent_delay = 200, .prepare_to_enable = 80,', { hpdAbsent: 200, prepareToEnable: 80 }],
    ['.prepare = 105, .enable = 20,', { hpdReliable: 105, enable: 20 }],
  ] as const)('converts %s', ([delays, expected]) => expect(edp(delays).panel.delay).toEqual(expected))

  it('takes eDP in panel-simple as no error where the text is of that age', () => {
    expect(said(edp('.hpd_absent_delay = 200,'))).toMatch(/^warning kernel-edp-in-simple[^\n]*$/)
  })

  it('knows eDP by its delays, and DSI by its struct, where there is no connector_type', () => {
    const untyped = (code: string) => first(code.replace(/.*\.connector_type.*/, '')).panel
    expect(untyped(FRAGMENT.replace('.prepare', '.hpd_absent_delay')).connector).toBe('edp')
    expect(untyped(toKernelEntry(DSI)).connector).toBe('dsi')
  })
})

describe("a driver's own panel_desc", () => {
  const declaration = `struct panel_desc { const struct drm_display_mode *mode; struct { int width_mm, height_mm; } size;
    int (*init)(struct ctx *ctx); unsigned long mode_flags; enum mipi_dsi_pixel_format format; u8 lanes; };`
  const mode = FRAGMENT.split('\n\n')[0]
  const named = `struct panel_desc own = { .mode = &acme_wv70_mode, .size = { .width_mm = 152, .height_mm = 91 },
    .init = own_init, .mode_flags = MIPI_DSI_MODE_VIDEO, .format = MIPI_DSI_FMT_RGB565, .lanes = 2 };`

  it.for([declaration + mode + named, mode + named])('is read by the usual names: %#', (text) => {
    const { readings } = readKernelSource(text)
    expect(readings.map(({ panel }) => panel)).toEqual([
      {
        connector: 'dsi',
        dsi: { lanes: 2, format: 'RGB565', flags: ['MODE_VIDEO'] },
        size: PANEL.size,
        modes: PANEL.modes,
      },
    ])
    expect(said(readings[0]!)).toMatch(/^warning kernel-own-descriptor .*driver's own type.* not \.init or[^\n]*$/)
  })

  it("may be absent, and the panel is still not judged by panel-simple's rules", () => {
    const { readings, findings } =
      readKernelSource(`${mode.replace('.clock', '.width_mm = 154, .height_mm = 86, .clock')}
      struct of_device_id ids[] = { { .compatible = "acme,wv70" }, { } };
      struct mipi_dsi_driver driver = { .probe = probe };`)
    const { panel, hasOwnDriver } = readings[0]!
    expect(panel).toMatchObject({ connector: 'dsi', size: { width: 154, height: 86 } })
    expect([findings, checkPanel(panel, { hasOwnDriver })]).toEqual([[], []])
  })

  it('follows the declared order for members without names', () => {
    const text = `${declaration}${mode} struct panel_desc own = { &acme_wv70_mode, .init = f, 1, MIPI_DSI_FMT_RGB565, 2 };`
    expect(first(text).panel.dsi).toEqual({ lanes: 2, format: 'RGB565', flags: ['MODE_VIDEO'] })
  })
})

describe('hostile input', () => {
  function survives(text: string): void {
    try {
      const { readings } = readKernelSource(text)
      for (const { panel } of readings) panelSchema.parse(panel)
      toKernelEntries(readings, { force: true })
    } catch (error) {
      if (!(error instanceof PanelkitError)) throw error
    }
  }

  it('refuses what is too large, or grows too large', { timeout: 60_000 }, () => {
    expect(() => readKernelSource(' '.repeat(9 << 20))).toThrow(/limit of 8 MiB/)
    const doubling = Array.from({ length: 30 }, (_, level) => `#define M${level} M${level + 1} M${level + 1}\n`)
    expect(() => readKernelSource(`${doubling.join('')}M0`)).toThrow(/macros expanded/)
    const shared = `struct panel_delay d = { ${'.enable = 1,'.repeat(5000)} };`
    const rows = `EDP_PANEL_ENTRY('A', 'B', 'C', 1, &d, ""),`.repeat(5000)
    expect(() => readKernelSource(shared + rows)).toThrow(/structs that they share/)
  })

  it.for([
    '{',
    '(',
    '-',
    '"\\',
    '/*',
    '1 ? ',
    '[',
    '.a',
    '\n#if A',
    'EDP_PANEL_ENTRY(',
    'struct panel_desc a = {',
    '.compatible = (',
    '.size.width = 1,',
  ])('ends on a run of %j', (unit) => {
    for (const at of ['33300', '.bpc']) survives(FRAGMENT.replace(at, unit.repeat(30_000) + at))
  })

  it('gives a valid result or a typed error for mutated source', { timeout: 600_000 }, () => {
    const edp = toKernelEntry(getPanel('auo,g156han01'), { overrideEdidMode: true })
    const seeds = [FRAGMENT, edp, ...[DPI, DSI, getPanel('auo,b154pw04-v2')].map((panel) => toKernelEntry(panel))]
    const pieces = [
      ...'{}()[],.;=&"\'\\-0',
      '',
      '99999999999',
      '/*',
      '\n#if 0\n',
      '\n#define clock ',
      '[1] = ',
      'NULL',
      '.name = "é",',
      'constructor',
    ]
    const edit = fc.tuple(fc.nat(2000), fc.nat(12), fc.constantFrom(...pieces))
    fc.assert(
      fc.property(fc.constantFrom(...seeds), fc.array(edit, { maxLength: 5 }), (seed, edits) => {
        const parts = seed.split(/(\W)/)
        for (const [at, length, piece] of edits) parts.splice(at % parts.length, length, piece)
        survives(parts.join(''))
      }),
      runs(1500, 3),
    )
  })
})

it('takes an empty mode that the code fills for no panel', () => {
  const { readings } = readKernelSource(`${FRAGMENT}\nvoid fill(void) { struct drm_display_mode blank = {}; }`)
  expect(readings.map(({ panel }) => panel.compatible)).toEqual(['acme,wv70'])
})
