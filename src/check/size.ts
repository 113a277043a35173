import { setFlags } from '../panel/errors.ts'
import { rounded } from '../panel/units.ts'
import type { Rule } from './rule.ts'

/** mm. From a phone's pixels to a large television's. */
const PITCH = { min: 0.025, max: 1.2 }
/** Cheap panels have pixels that are up to a tenth wider than high. */
const MOST_SKEW = 1.2

const skew = (a: number, b: number) => Math.max(a / b, b / a)

export const SIZE_RULES: Rule[] = [
  {
    name: 'size-missing',
    topic: 'size',
    // The nodes of panel-lvds and panel-mipi-dbi require a size, and an override takes the entry's.
    drivers: ['entry', 'panel-dpi', 'panel-mipi-dbi', 'unknown'],
    *check({ size, connector, edid }, modes, { node, driver }) {
      if (driver === 'panel-mipi-dbi' && node) return
      if (driver === 'unknown' && node?.timingNode === 'panel-timing') return
      // A row of edp_panels[] has no size: the driver takes it from an EDID that is not at hand.
      if (connector === 'edp' && edid?.productId !== undefined && !edid.bytes) return
      if (modes.length === 0 || (size?.width && size.height)) return
      const flags = setFlags('size.width=MM', 'size.height=MM')
      const fix = node ? `add width-mm and height-mm to the node, or pass ${flags}` : `supply it with ${flags}`
      yield ['warning', `the panel's size is not given, so desktops cannot scale for it; ${fix}`]
    },
  },
  {
    name: 'size-resolution',
    topic: 'size',
    *check({ size }, [mode]) {
      if (!size?.width || !size.height || !mode?.hdisplay || !mode.vdisplay) return
      const [across, down] = [size.width / mode.hdisplay, size.height / mode.vdisplay]
      const pixels = `${size.width} × ${size.height} mm over ${mode.hdisplay} × ${mode.vdisplay} gives pixels of ${rounded(across, 3)} × ${rounded(down, 3)} mm`
      if (skew(across, down) > MOST_SKEW) {
        const swapped = skew(size.height / mode.hdisplay, size.width / mode.vdisplay) <= MOST_SKEW
        yield [
          'warning',
          `${pixels}${swapped ? '; width and height look swapped' : ', which is far from square; check the size'}`,
        ]
      } else if (across < PITCH.min || across > PITCH.max)
        yield ['warning', `${pixels}, which no panel has; give the size in mm`]
    },
  },
]
