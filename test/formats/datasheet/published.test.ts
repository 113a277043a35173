import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { auoB089aw01V2 } from '../../../src/catalog/auo-b089aw01-v2.ts'
import { auoB154ew01V4 } from '../../../src/catalog/auo-b154ew01-v4.ts'
import { auoB154pw04V2 } from '../../../src/catalog/auo-b154pw04-v2.ts'
import { auoB154pw04V6 } from '../../../src/catalog/auo-b154pw04-v6.ts'
import { auoG156han01 } from '../../../src/catalog/auo-g156han01.ts'
import type { Panel } from '../../../src/panel/panel.ts'
import { needShared, needTools } from '../../support/needs.ts'
import { read } from './support.ts'

const FIELDS = [
  'compatible',
  'manufacturer',
  'model',
  'modes',
  'limits',
  'size',
  'connector',
  'links',
  'edp',
  'bpc',
  'busFormat',
] as const
/** The catalog describes unassigned rows in its own words. */
const sequenceOf = ({ powerSequence }: Panel) => ({
  ...powerSequence,
  unassigned: powerSequence?.unassigned?.map(({ description: _, ...interval }) => interval),
})

test.for([auoB089aw01V2, auoB154ew01V4, auoB154pw04V2, auoB154pw04V6, auoG156han01])(
  'the sheet of $compatible agrees with the catalog',
  async (known, context) => {
    const name = known.compatible!.replace(',', '-')
    const { panel, said } = await read(readFileSync(needShared(context, `datasheets/${name}.txt`)))
    for (const field of FIELDS) expect(panel[field], field).toEqual(known[field])
    expect(sequenceOf(panel)).toEqual(sequenceOf(known))
    expect(panel.supply?.voltage).toEqual(known.supply?.voltage)
    expect(panel.backlight?.kind).toBe(known.backlight?.kind)
    expect(panel.backlight?.pwmFrequency).toEqual(known.backlight?.pwmFrequency)
    expect(panel.backlight?.pwmDuty).toEqual(known.backlight?.pwmDuty)
    expect(panel.edid?.bytes).toBe(
      readFileSync(needShared(context, `edid/${name}.hex`), 'utf8')
        .replace(/\s/g, '')
        .toLowerCase(),
    )
    for (const { path, location } of said('read')) expect(location, path).toMatch(/^line \d+$/)
  },
)

const PDFS = [
  {
    name: 'innolux-n156hge-lg1',
    compatible: 'innolux,n156hge-lg1',
    clock: 152540,
    htotal: 2226,
    hsyncStart: 1920 + 90,
    vtotal: 1142,
    width: 344.16,
    page: 'page 17',
    enable: 200,
  },
  {
    name: 'hydis-hv150ux2-100',
    compatible: 'hydis,hv150ux2-100',
    clock: 162000,
    htotal: 2160,
    hsyncStart: 1600 + 64,
    vtotal: 1250,
    width: 304.8,
    page: 'page 16',
    enable: 200,
  },
]

test.for(PDFS)(
  'the PDF of $name',
  async ({ name, compatible, clock, htotal, vtotal, width, page, enable }, context) => {
    const { panel, said, warnings } = await read(readFileSync(needShared(context, `datasheets/${name}.pdf`)))
    expect(panel).toMatchObject({ compatible, links: 2, bpc: 6, size: { width }, delay: { enable } })
    expect(panel.backlight?.kind).toBe('led')
    expect(panel.modes?.[0]).toMatchObject({ clock, htotal, vtotal })
    expect(panel.limits).toMatchObject({ clock: { typ: clock }, htotal: { typ: htotal }, vtotal: { typ: vtotal } })
    expect(said('inferred').find(({ path }) => path === 'limits.clock')).toMatchObject({
      location: page,
      text: expect.stringMatching(/clock is for one of 2 links and its horizontal figures are for the whole panel/),
    })
    expect(warnings).toEqual([])
  },
)

test.for(PDFS.flatMap((pdf) => [['-layout'], ['-raw'], []].map((flags) => ({ ...pdf, flags }))))(
  '$name through pdftotext $flags',
  async ({ name, flags, clock, htotal, vtotal, hsyncStart }, context) => {
    needTools(context, 'pdftotext')
    const { panel } = await read(
      execFileSync('pdftotext', [...flags, needShared(context, `datasheets/${name}.pdf`), '-']),
    )
    expect(panel.modes?.[0]).toMatchObject({ clock, htotal, vtotal })
    expect(panel.limits?.clock?.typ).toBe(clock)
    // Plain pdftotext scatters the cells of this sheet's EDID, so the table's blanking is split by rule.
    const isSplit = name.startsWith('hydis') && flags.length === 0
    expect(panel.modes?.[0]?.hsyncStart).toBe(isSplit ? 1600 + 48 : hsyncStart)
    expect(/split by rule/.test(panel.inferred?.['modes.0.hfrontPorch'] ?? '')).toBe(isSplit)
  },
)
