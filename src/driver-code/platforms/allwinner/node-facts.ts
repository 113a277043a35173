// The mode and the link, which stand in the board's lcd0 node. The user gives them as properties.
import type { DsiFlag, DsiFormat } from '../../../panel/dsi/dsi.ts'
import type { Mode, Panel } from '../../../panel/panel.ts'
import { present } from '../../../support/present.ts'
import { CODE_RULES } from '../../rules.ts'
import type { Run } from '../../run.ts'
import { givenNumber } from '../kernel/properties.ts'

const OF_MODE = ['dclk_freq', 'x', 'ht', 'hbp', 'hspw', 'y', 'vt', 'vbp', 'vspw']
const OF_LINK = ['dsi_lane', 'dsi_format', 'dsi_if']
const FORMATS: DsiFormat[] = ['RGB888', 'RGB666', 'RGB666_PACKED', 'RGB565']
/** For each value of lcd_dsi_if. In video mode, de_dsi.c sends the end of each sync too. */
const FLAGS: DsiFlag[][] = [
  ['MODE_VIDEO', 'MODE_VIDEO_SYNC_PULSE', 'MODE_LPM'],
  ['MODE_LPM'],
  ['MODE_VIDEO', 'MODE_VIDEO_BURST', 'MODE_LPM'],
]

/** The clock is in MHz, and each back porch includes its sync: de/disp_lcd.c. */
const modeOf = (number: (name: string) => number): Mode => ({
  clock: number('dclk_freq') * 1000,
  hdisplay: number('x'),
  hsyncStart: number('ht') - number('hbp'),
  hsyncEnd: number('ht') - number('hbp') + number('hspw'),
  htotal: number('ht'),
  vdisplay: number('y'),
  vsyncStart: number('vt') - number('vbp'),
  vsyncEnd: number('vt') - number('vbp') + number('vspw'),
  vtotal: number('vt'),
})

export function nodeFacts(run: Run): Panel {
  const given = (name: string) => givenNumber(run, `lcd_${name}`)
  const isMissing = (name: string) => given(name) === undefined
  const missing = [...OF_MODE, ...OF_LINK].filter(isMissing).map((name) => `lcd_${name}`)
  const hasMode = !OF_MODE.some(isMissing)
  if (missing.length > 0) {
    const message = `an Allwinner driver leaves the mode and the link to the board's lcd0 node; copy these from it, each as --property NAME=VALUE: ${missing.join(', ')}`
    run.findings.push(CODE_RULES.finding('code-unknown-field', message, { path: hasMode ? 'dsi' : 'modes' }))
  }
  const [width, height] = [given('width'), given('height')]
  return present({
    modes: hasMode ? [modeOf((name) => given(name) ?? 0)] : undefined,
    size: width && height ? { width, height } : undefined,
    dsi: present({
      lanes: given('dsi_lane'),
      format: FORMATS[given('dsi_format') ?? -1],
      flags: FLAGS[given('dsi_if') ?? -1],
    }),
  })
}
