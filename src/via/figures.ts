// The figures that a host or a bridge can limit.
import type { Porches } from '../panel/mode.ts'
import { rounded } from '../panel/units.ts'

export const FIGURE_LABELS = {
  lanes: 'number of DSI lanes',
  links: 'number of links',
  laneRate: 'lane rate',
  clock: 'pixel clock',
  hactive: 'width',
  hfrontPorch: 'horizontal front porch',
  hsyncLen: 'horizontal sync',
  hbackPorch: 'horizontal back porch',
  hsyncAndBack: 'horizontal sync plus back porch',
  htotal: 'horizontal total',
  vactive: 'height',
  vfrontPorch: 'vertical front porch',
  vsyncLen: 'vertical sync',
  vbackPorch: 'vertical back porch',
  vsyncAndBack: 'vertical sync plus back porch',
  vtotal: 'vertical total',
} as const

/** `clock` is in kHz, and `laneRate` in Mbit/s. */
export type FigureName = keyof typeof FIGURE_LABELS
export type Figures = Partial<Record<FigureName, number>>

export function timingFigures(porches: Porches): Figures {
  const hsyncAndBack = porches.hsyncLen + porches.hbackPorch
  const vsyncAndBack = porches.vsyncLen + porches.vbackPorch
  const htotal = porches.hactive + porches.hfrontPorch + hsyncAndBack
  const vtotal = porches.vactive + porches.vfrontPorch + vsyncAndBack
  return { ...porches, hsyncAndBack, vsyncAndBack, htotal, vtotal }
}

export function figureText(name: FigureName, value: number): string {
  if (name === 'clock') return `${rounded(value / 1000, 3)} MHz`
  return name === 'laneRate' ? `${rounded(value, 3)} Mbit/s` : rounded(value)
}
