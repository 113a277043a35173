// What a stage may ask about the pages of a PDF. All positions are in points, on the page as a viewer shows it.
import type { PageRegion } from '../../../panel/evidence.ts'
import type { Point } from './matrix.ts'

/** The way that text runs, in degrees clockwise: 0 is left to right, 90 downwards and 270 upwards. */
export type Direction = 0 | 90 | 180 | 270

export interface PageText {
  text: string
  region: PageRegion
  direction: Direction
  fontSize: number
}

/** One connected part of a drawn path. A curve adds its end to `points`, and no side. */
export interface Shape {
  points: Point[]
  straightSides: [Point, Point][]
  stroked: boolean
  filled: boolean
}

export interface PageDrawing {
  /** The horizontal and vertical lines of tables and diagrams, each as a thin rectangle. */
  rulingLines: PageRegion[]
  /** Where bitmaps stand. One that is stored as strips or tiles is given whole. */
  pictures: PageRegion[]
  /** Everything that is drawn, for following the edges and arrows of a diagram. */
  shapes?: Shape[]
}

/** An open PDF. Pages are counted from 1. */
export interface Pages {
  count: number
  /** The whole page. */
  bounds(page: number): PageRegion
  /** The page's text in all four directions, with subscripts joined to their symbols. Slanted text is left out. */
  texts(page: number): PageText[]
  /** This parses the page a second time, so ask only for the pages that need it. The result is kept. */
  drawing(page: number): Promise<PageDrawing>
}
