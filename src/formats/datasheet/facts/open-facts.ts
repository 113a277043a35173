// A question for each fact that the outputs need and that the sheet's text did not give.
import type { Question, QuestionField } from '../../../panel/evidence.ts'
import type { Panel } from '../../../panel/panel.ts'
import { asked, type Extraction, missed, panelFrom, questionsIn } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Section } from '../document/sections.ts'
import { notFound, type Whereabouts, whereaboutsIn } from '../whereabouts.ts'
import { OTHER_INTERFACE } from './connector.ts'
import * as fields from './fields.ts'
import { productName } from './identity.ts'
import { DBI_BUS, hostBusRow } from './subject.ts'
import { distinct, rowsWith } from './text.ts'

const isOverview = ({ kind }: Section) => kind === 'general'
const isOfPins = ({ kind }: Section) => kind === 'pins'
const titled = (words: RegExp) => (section: Section) => words.test(section.title)

interface Gap {
  topic: Question['topic']
  text: string
  /** The sections in which a sheet gives the fact. Without them, it is on the cover. */
  isIn?: (section: Section) => boolean
  /** The fields that the panel lacks. */
  lacks: (panel: Panel) => (QuestionField | false)[]
}

const GAPS: Gap[] = [
  {
    topic: 'identity',
    text: "What is the panel's device-tree compatible? It needs both the maker and the model.",
    lacks: ({ compatible, connector, model }) => [
      !compatible &&
        connector !== 'edp' && {
          ...fields.COMPATIBLE,
          label: `${fields.COMPATIBLE.label}${model ? `; the model is ${productName(model)}` : ''}`,
        },
    ],
  },
  {
    topic: 'identity',
    text: 'Which id does the panel have in its EDID? panel-edp matches it; "panelkit detect" shows it on a running machine.',
    isIn: titled(/EDID (?:data|table|code|desc)|display identification/i),
    lacks: ({ connector, edid }) => (connector === 'edp' && edid?.productId === undefined ? fields.EDID_ID : []),
  },
  {
    ...fields.sizeQuestion(),
    isIn: isOverview,
    lacks: ({ size }) => (size ? [] : fields.sizeQuestion().fields),
  },
  {
    topic: 'interface',
    text: 'Which interface does the panel have? The placeholders for the other interfaces can stay as they are.',
    isIn: isOfPins,
    lacks: ({ connector, bpc }) => (connector ? [] : [fields.CONNECTOR, ...fields.fieldsOfInterfaces(bpc)]),
  },
  {
    topic: 'interface',
    text: 'How many links or lanes does the panel use?',
    isIn: isOfPins,
    lacks: ({ connector, links, dsi }) => [
      connector === 'lvds' && !links && fields.LINKS,
      connector === 'dsi' && !dsi?.lanes && fields.laneField('dsi'),
    ],
  },
  {
    topic: 'interface',
    text: 'How many bits per colour does the panel take?',
    isIn: isOverview,
    lacks: ({ bpc, connector }) => [!bpc && connector !== 'edp' && connector !== 'spi' && fields.BPC],
  },
  {
    topic: 'interface',
    text: 'In which format does the panel take its pixels?',
    isIn: titled(/(?:data|LVDS|bit) (?:input )?(?:mapping|format)|LVDS interface/i),
    lacks: ({ connector, bpc, busFormat, dsi }) => [
      connector === 'lvds' && !busFormat && fields.lvdsFormatField(bpc),
      connector === 'dpi' && !busFormat && fields.PARALLEL_FORMAT,
      connector === 'dsi' && !dsi?.format && fields.DSI_FORMAT,
    ],
  },
  {
    topic: 'interface',
    text: "In which DSI mode does the panel run? The maker's init code usually says.",
    isIn: titled(/(?:video|burst|command) mode/i),
    lacks: ({ connector, dsi }) => [connector === 'dsi' && !dsi?.flags && fields.DSI_MODE],
  },
]

async function whereaboutsOnCover(document: Document): Promise<Whereabouts> {
  const [picture] = (await document.picturesOn(1)).filter(({ kind }) => kind === 'bitmap')
  return picture
    ? { cause: 'picture', regions: [picture.region] }
    : notFound(document, document.pages ? [{ page: 1, location: 'page 1' }] : [])
}

/** No answer would help a panel whose interface panelkit does not know. */
function otherInterface(document: Document): Extraction {
  const [row, again] = rowsWith(document.rows, OTHER_INTERFACE)
  const at = (again && row) ?? hostBusRow(document)
  const name = at && (OTHER_INTERFACE.exec(at.text) ?? DBI_BUS.exec(at.text))?.[0]
  return name
    ? missed('connector', `the sheet speaks of ${name}, which is none of LVDS, eDP, DSI, DPI and SPI`, at)
    : []
}

async function questionFor(document: Document, { topic, text, isIn }: Gap, open: QuestionField[]): Promise<Extraction> {
  const where = await (isIn ? whereaboutsIn(document, document.sections.filter(isIn)) : whereaboutsOnCover(document))
  const hint = where.cause === 'picture' ? ' It was not found in the text, but the picture may say.' : ''
  const question = asked({ topic, ...where, text: text + hint, fields: open })
  const { location, region } = questionsIn(question)[0] ?? {}
  const why = `it was not found in the text${hint && ', but a picture may give it'}`
  const paths = open.filter(({ onlyFor }) => !onlyFor).map(({ path }) => path.replace(/^size\..*/, 'size'))
  const at = location ? { location, region } : undefined
  return [...distinct(paths).flatMap((path) => missed(path, why, at)), ...question]
}

export async function openFacts(document: Document, known: Extraction): Promise<Extraction> {
  const panel = panelFrom(known)
  const settled = questionsIn(known).flatMap((question) => question.fields.map(({ path }) => path))
  const foreign = panel.connector ? [] : otherInterface(document)
  const extraction = [...foreign]
  for (const gap of GAPS.filter(({ topic }) => foreign.length === 0 || topic !== 'interface')) {
    const open = gap.lacks(panel).flatMap((field) => (field && !settled.includes(field.path) ? [field] : []))
    if (open.length > 0) extraction.push(...(await questionFor(document, gap, open)))
  }
  return extraction
}
