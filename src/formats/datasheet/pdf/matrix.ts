/** A PDF transformation: x' = a x + c y + e, and y' = b x + d y + f. */
export type Matrix = [a: number, b: number, c: number, d: number, e: number, f: number]

export type Point = [x: number, y: number]

// These run for every point of a page, and indexing is several times quicker than destructuring.
export const transformed = (m: Matrix, x: number, y: number): Point => [
  m[0] * x + m[2] * y + m[4],
  m[1] * x + m[3] * y + m[5],
]

/** The transformation that applies `inner` first and `outer` second. */
export function combined(outer: Matrix, inner: ArrayLike<number>): Matrix {
  const m = inner as Matrix
  return [
    outer[0] * m[0] + outer[2] * m[1],
    outer[1] * m[0] + outer[3] * m[1],
    outer[0] * m[2] + outer[2] * m[3],
    outer[1] * m[2] + outer[3] * m[3],
    ...transformed(outer, m[4], m[5]),
  ]
}

/** The corners of the unit square, which is what a bitmap fills. */
export const cornersOf = (matrix: Matrix): Point[] =>
  [0, 1].flatMap((x) => [0, 1].map((y) => transformed(matrix, x, y)))
