// The resolution and the active area, where the sheet's overview is a picture.
import type { Question } from '../../../panel/evidence.ts'
import { asked, type Extraction, evidenceIn, missed, panelFrom, questionsIn } from '../candidates.ts'
import type { Document } from '../document/document.ts'
import type { Picture } from '../document/pictures.ts'
import { areaOf } from '../pdf/regions.ts'
import { GEOMETRY } from '../settings.ts'
import { sizeQuestion } from './fields.ts'
import { isExactSize, type Pair, resolutionIn, type Sides, sizeFacts } from './geometry.ts'

/** The largest first, since the table is larger than the prose. With no title to go by, the first pages' tables. */
async function overviewPictures({ sections, isLegible, picturesOn }: Document): Promise<Picture[]> {
  const page = sections.find(({ kind }) => kind === 'general')?.rows[0]?.page
  const titled = page ? [page, page + 1] : []
  const pictures: Picture[] = []
  for (const one of isLegible ? titled : GEOMETRY.overviewPages) pictures.push(...(await picturesOn(one)))
  if (!isLegible)
    return pictures.filter(({ kind, rows }) => kind === 'table' && rows.length >= GEOMETRY.leastOverviewRows)
  return pictures
    .filter(({ kind }) => kind !== 'drawing')
    .sort((one, other) => areaOf(other.region) - areaOf(one.region))
}

/** Reads the size by OCR if the text lacks it, or asks for it. OCR may find the resolution too. */
export async function geometryInPictures(
  document: Document,
  stated: Pair | undefined,
): Promise<{ extraction: Extraction; resolution?: Pair } | undefined> {
  if (!document.pages || sizeFacts(document.rows, stated).length > 0) return undefined
  for await (const picture of document.readPictures((await overviewPictures(document)).map(({ region }) => region))) {
    const at = { location: `page ${picture.region.page}`, region: picture.region }
    const open = ({ cause, text }: Pick<Question, 'cause' | 'text'>, size?: Sides) => ({
      extraction: [
        ...missed('size', 'the text does not give it, but a picture may', at),
        ...asked({ ...sizeQuestion(size, text), cause }, at),
      ],
    })
    if (picture.obstacle) return open(picture.obstacle)
    const resolution = stated ?? resolutionIn(picture.rows).resolution
    const extraction = sizeFacts(picture.rows, resolution)
    if (extraction.length === 0) continue
    if (questionsIn(extraction).length > 0) return { extraction }
    const { size } = panelFrom(extraction)
    const isRead = evidenceIn(extraction).every(({ status }) => status === 'read')
    if (size && resolution && isRead && isExactSize(size, resolution, picture.rows)) return { extraction, resolution }
    return open({ cause: 'picture', text: 'OCR read it, but no cross-check confirms it.' }, size)
  }
  return undefined
}
