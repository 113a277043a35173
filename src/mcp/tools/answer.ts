import * as z from 'zod'
import { PanelkitError, usageError } from '../../panel/errors.ts'
import { modeLabel, preferredFirst } from '../../panel/mode.ts'
import { INTERVAL_NAMES, type Panel } from '../../panel/panel.ts'
import { isWithin, settingText } from '../../panel/paths.ts'
import { schemasAt } from '../../panel/schema/messages.ts'
import { panelSchema } from '../../panel/schema/schema.ts'
import { pathOfKey } from '../../review/edits.ts'
import { oneLine } from '../../support/text.ts'
import { type Answer, withAnswers } from '../answers.ts'
import type { OpenSource } from '../desk.ts'
import { flagNamed, flagsAt, settingOfKey } from '../flag-settings.ts'
import { INTERVAL_MEANINGS, refuseTypicalWait, TIME_UNITS } from '../intervals.ts'
import { type Area, checkPageNumber, locationOfPage, regionOfArea } from '../pages.ts'
import { NO_PAGES, regionsOf, whatIsOpen } from '../questions.ts'
import { areaArgument, defineTool, pageArgument, type Reply, sourceArgument, type Wording } from '../tool.ts'
import { newFaults, refuseContradictions, refuseUnmeantChanges } from '../vet-answers.ts'

const citation = z.strictObject({
  page: pageArgument.describe(
    'The page that shows it, which you have looked at. If it is not stated: where you looked',
  ),
  area: areaArgument.optional().describe('The part of that page to show the person who confirms it, as for view'),
  reason: z.string().trim().min(10).max(400).describe('What you see there, in a sentence that a person can check'),
  corrects: z.boolean().optional().describe('true if you mean to replace or remove a value that panelkit read'),
})
type Citation = z.output<typeof citation>

type Given = Answer & { corrects?: boolean }

function cited(source: OpenSource, key: string, { page, area, reason, corrects }: Citation): Given {
  const { pages, seen, original } = source
  if (pages.texts.length === 0) throw new PanelkitError('refused', NO_PAGES)
  checkPageNumber(pages, page)
  if (!seen.has(page)) throw usageError(`you have not looked at page ${page}; use view or read_text on it first`)
  const asked = (original.questions ?? [])
    .filter(({ fields }) => fields.some(({ path }) => isWithin(path, pathOfKey(key))))
    .flatMap(regionsOf)
    .find((region) => region.page === page)
  const region = area ? regionOfArea(pages, page, area as unknown as Area) : asked
  return { key, reason: oneLine(reason), location: locationOfPage(pages, page), region, corrects }
}

function effectLines(panel: Panel): string[] {
  const [mode] = preferredFirst(panel)
  const delays = Object.entries(panel.delay ?? {}).map(([name, ms]) => `${name} ${ms} ms`)
  return [
    ...(mode ? [`The mode is now ${modeLabel(mode)}, with totals of ${mode.htotal} × ${mode.vtotal}.`] : []),
    `The driver's delays are now: ${delays.join(', ') || 'none'}.`,
  ]
}

/** Takes all the answers or none. */
function accept(source: OpenSource, wording: Wording, make: () => Given[]): Reply {
  try {
    const added = make()
    const twice = added.find(({ key }, index) => added.slice(0, index).some((other) => other.key === key))
    if (twice) throw usageError(`${settingOfKey(twice.key)} is answered twice; give it once`)
    const kept = source.given.filter((old) => !added.some(({ key }) => isWithin(old.key, key)))
    const given = [...kept, ...added]
    const answered = withAnswers(source.original, given)
    const { panel } = answered.reading
    const unmeant = added.filter(({ corrects }) => !corrects)
    refuseUnmeantChanges(unmeant, source.original.panel, panel)
    const before = source.answered.reading.panel
    refuseContradictions(before, panel)
    Object.assign(source, { given, answered })
    return [
      'Kept as inferred, until a person confirms it:',
      ...answered.answers.slice(kept.length).map(({ label, text }) => oneLine(`  ${label}: ${text ?? 'not stated'}`)),
      ...effectLines(panel),
      ...wording.findings(newFaults(before, panel)),
      ...whatIsOpen(source),
    ]
  } catch (error) {
    if (error instanceof PanelkitError) error.message = `Refused, and nothing of this call was kept.\n${error.message}`
    throw error
  }
}

const CLOSED: Record<string, string> = {
  delay: "delays are derived; give the sheet's rows with answer_power",
  powerSequence: 'give the power sequence with answer_power',
  inferred: 'only a person can confirm a value, on the review page',
  notes: 'put what you have to say in the reason of an answer',
}

function checkPath(setting: string): void {
  const keys = setting.split('.').map((key) => (/^(?:0|[1-9]\d*)$/.test(key) ? Number(key) : key))
  const group = String(keys[0])
  if (Object.hasOwn(CLOSED, group)) throw new PanelkitError('refused', `${setting}: ${CLOSED[group]}`)
  const flags = flagsAt(setting)
  if (flags.length > 0) throw usageError(`${setting}: give each flag by itself, as ${flags.join(' or ')}`)
  if (!/^\w+(?:\.\w+)*$/.test(setting) || schemasAt(panelSchema, keys).length === 0)
    throw usageError(`"${setting}" is no setting; the description of answer lists them`)
}

function settingEntry(setting: string, given: unknown): { key: string; value?: string } {
  const flag = flagNamed(setting)
  if (!flag) checkPath(setting)
  const key = flag?.key ?? setting
  if (given === null) return { key }
  const value = settingText(given).trim()
  if (value === '') throw usageError(`${setting} has no value; give null if the sheet does not state it`)
  if (flag && !flag.values.includes(value)) throw usageError(`${setting} is ${flag.values.join(' or ')}, not ${value}`)
  return { key, value }
}

const SETTINGS = `Settings:
- clockEdge (parallel RGB): PIXDATA_SAMPLE_POSEDGE if the panel samples (latches) data on the rising clock edge, PIXDATA_SAMPLE_NEGEDGE if on the falling edge. The sampling edge is the one in the middle of a data bit, from which setup and hold times are measured; it is not the edge on which the data changes. Where a pin or register selects the edge, give the default, or how this module wires it.
- dePolarity: DE_HIGH if DE is high during the active pixels, else DE_LOW.
- hsyncPolarity: NHSYNC if the short sync pulse is low, PHSYNC if it is high. vsyncPolarity: NVSYNC or PVSYNC.
- modes.0.clock (kHz), modes.0.hactive, .hfrontPorch, .hsyncLen, .hbackPorch (pixels), modes.0.vactive, .vfrontPorch, .vsyncLen, .vbackPorch (lines): the typical figures for the whole panel, so double the clock and the horizontal figures of a table that is for one of two LVDS links. A new mode needs them in one call, except those that open says are already read. Active + front + sync + back must equal the sheet's total: if its back porch or "blanking" includes the sync pulse, subtract the pulse. If it gives only the total blanking, or only a range, choose figures within its limits that add up, and say so in the reason.
- limits.clock (kHz), limits.refresh (Hz), limits.htotal, .hblank, .hfrontPorch, .hsyncLen, .hbackPorch and the same with v; supply.voltage (V): each as {"min":1,"typ":2,"max":3}, without the bounds that the sheet leaves blank.
- connector: dpi (parallel RGB), lvds, edp, dsi or spi. bpc: bits per colour. links: 1 or 2 LVDS links.
- busFormat: RGB888_1X24, RGB666_1X18 or RGB565_1X16 for parallel RGB. For LVDS, RGB666_1X7X3_SPWG (three data pairs), RGB888_1X7X4_SPWG (VESA: the fourth pair carries bits 6 and 7) or RGB888_1X7X4_JEIDA (it carries bits 0 and 1).
- size.width, size.height: the active area in mm, not the outline. manufacturer, model. compatible: "vendor,model" in lower case.
- dsi.lanes, dsi.format, dsi.flags, edp.lanes, and any other setting that a question names.`

export const answer = defineTool({
  description: `Answers questions, or corrects values that panelkit misread. A value of null says that the sheet does not state it. The call is checked at once against the schema and the sheet's own limits, and is kept whole or refused whole. Answering a setting again replaces your earlier answer. The power sequence goes through answer_power.\n${SETTINGS}`,
  input: z.strictObject({
    source: sourceArgument,
    answers: z
      .array(
        citation.extend({
          values: z
            .record(z.string().max(100), z.unknown())
            .refine(
              (values) => Object.keys(values).length > 0 && Object.keys(values).length <= 40,
              'give 1 to 40 values',
            )
            .describe('The settings that this one place shows, such as {"dePolarity":"DE_HIGH"}'),
        }),
      )
      .min(1)
      .max(20),
  }),
  changes: 'answers',
  async run({ source: name, answers }, desk, wording) {
    const source = await desk.get(name)
    return accept(source, wording, () =>
      answers.flatMap(({ values, ...place }) =>
        Object.entries(values).map(([setting, given]) => {
          const entry = settingEntry(setting, given)
          return { ...cited(source, entry.key, place), ...entry }
        }),
      ),
    )
  },
})

const figure = z.number().min(0).optional()
const sheetRow = z
  .strictObject({
    symbol: z.string().max(60).optional().describe("The sheet's name for it, such as T3"),
    min: figure,
    typ: figure,
    max: figure,
    unit: z.enum(TIME_UNITS),
  })
  .refine(({ min, typ, max }) => (min ?? typ ?? max) !== undefined, 'a row needs min, typ or max')

export const answerPower = defineTool({
  description: `Says which rows of the sheet make up each interval of the power sequence. Give the rows as printed: panelkit converts the units, adds up the rows and derives the driver's delays. The same symbol means different things in different sheets, so follow each arrow in the diagram from edge to edge.
- List every row between the interval's two edges, such as video to DISP and then DISP to backlight. If a row starts before the interval or ends after it, count it whole: a wait that is too short can damage the panel.
- If the diagram shows no video signal, give the whole time from supply to backlight as videoToBacklight. Waits for reset or for further supplies before the video belong to supplyToVideo.
- Give a time that the board must wait as min, also if it is printed with no sign or only as typical. If only an order is shown, give min 0.
- If the table and the diagram disagree, give the longer wait, and cite both in the reason.
- "rows": [] says that the sheet does not state the interval. Never fill one in from other panels.
- Give supplyRise and supplyFall too where the sheet has them, because they lengthen the delays. The rise time may be in the electrical table.
The intervals, each from one edge to the other:
${INTERVAL_NAMES.map((name) => `- ${name}: ${INTERVAL_MEANINGS[name]}`).join('\n')}`,
  input: z.strictObject({
    source: sourceArgument,
    intervals: z
      .array(citation.extend({ interval: z.enum(INTERVAL_NAMES), rows: z.array(sheetRow).max(10) }))
      .min(1)
      .max(INTERVAL_NAMES.length),
  }),
  changes: 'answers',
  async run({ source: name, intervals }, desk, wording) {
    const source = await desk.get(name)
    return accept(source, wording, () =>
      intervals.map(({ interval, rows, ...place }) => {
        refuseTypicalWait(interval, rows)
        return { ...cited(source, `powerSequence.${interval}`, place), rows: rows.length > 0 ? rows : undefined }
      }),
    )
  },
})
