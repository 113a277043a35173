// The one loop that reads pictures with OCR.
import type { PageRegion } from '../../../panel/evidence.ts'
import { linesOfPicture } from '../lines/from-picture.ts'
import type { Obstacle, Ocr, PictureContent, Wanted } from '../ocr.ts'
import { isDoubtful, repairedTexts } from '../ocr-repairs.ts'
import { areaOf, holdsMiddleOf } from '../pdf/regions.ts'
import { type Row, rowsOf } from '../rows/rows.ts'
import { OCR } from '../settings.ts'

/** A picture that was read. Its texts are repaired already. */
export interface PictureText extends PictureContent {
  region: PageRegion
  rows: Row[]
  /** The texts within a part of the picture, such as a row, that have digits which OCR is not sure of. */
  doubtsIn(part: PageRegion | undefined): string[]
  obstacle?: undefined
}

/** A picture that was not read. The question about it takes its cause and its last sentence from `obstacle`. */
export interface UnreadPicture {
  region: PageRegion
  obstacle: Obstacle
}

const UNEXPLAINED: Obstacle = { cause: 'picture', text: '' }
const TOO_MANY: Obstacle = { cause: 'picture', text: 'OCR did not read it, because it had read a page of others.' }

function pictureTextOf(content: PictureContent, region: PageRegion): PictureText {
  const texts = repairedTexts(content.texts)
  const doubtful = texts.filter(isDoubtful)
  return {
    ...content,
    region,
    texts,
    rows: rowsOf(linesOfPicture({ ...content, texts }, region.page)),
    doubtsIn: (part) => doubtful.filter((one) => part && holdsMiddleOf(part, one.region)).map(({ text }) => text),
  }
}

/** Each region in turn, for as long as the caller asks for more. The first picture that cannot be read is the last. */
export async function* readInTurn(
  ocr: Ocr,
  regions: PageRegion[],
  wanted: Wanted = 'all',
): AsyncGenerator<PictureText | UnreadPicture> {
  const mostArea = wanted === 'page' ? Infinity : OCR.mostArea
  let area = 0
  for (const region of regions) {
    const content = area <= mostArea ? await ocr.readPicture(region, wanted) : undefined
    if (content) {
      area += content.texts.length > 0 ? areaOf(region) : 0
      yield pictureTextOf(content, region)
      continue
    }
    const obstacle = area > mostArea ? TOO_MANY : (ocr.obstacle() ?? UNEXPLAINED)
    yield { region, obstacle }
    // One page of a scan may be a drawing that OCR gives up on.
    if (wanted !== 'page' || obstacle.cause === 'needs-ocr') return
  }
}
