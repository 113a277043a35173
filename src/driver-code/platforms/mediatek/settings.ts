// What the parameter structs of MediaTek's two display frameworks have in common.
import type { Reference } from '../../../c/run/reference.ts'
import { truthOf } from '../../../c/run/values.ts'
import type { Dsc } from '../../../panel/dsi/dsc.ts'
import { present } from '../../../support/present.ts'
import { numberIn } from '../../call.ts'
import { CODE_RULES } from '../../rules.ts'
import type { Run } from '../../run.ts'

/** From `dsc_params`. The oldest form of it has no version, and spells the height `slice_hight`. */
export function dscIn({ machine, findings }: Run, settings: Reference): Dsc {
  const number = (name: string) => numberIn(machine, settings, name)
  if (number('rc_model_size') !== 0) {
    const message =
      "the driver sets DSC's rate control itself, which a descriptor cannot hold; a generated driver uses the standard's values, so compare them with dsc_params"
    findings.push(CODE_RULES.finding('code-left-out', message))
  }
  return present({
    version: (number('ver') & 0xf) === 2 ? 1.2 : 1.1,
    sliceWidth: number('slice_width'),
    sliceHeight: number('slice_height') || number('slice_hight'),
    // The host puts both slices of a line in one packet.
    slicesPerPacket: number('slice_mode') === 1 ? 2 : undefined,
    bitsPerComponent: number('bit_per_channel'),
    bitsPerPixel: number('bit_per_pixel') / 16,
    blockPrediction: number('bp_enable') !== 0 || undefined,
  }) as Dsc
}

/** Reports the members beyond the declared ones that the code has set, unless they are `harmless`. */
export function reportUnread(run: Run, settings: Reference, harmless: RegExp): void {
  const unread = settings.foreignMembers.filter(
    (name) => !harmless.test(name) && truthOf(settings.member(name).load()) !== false,
  )
  if (unread.length === 0) return
  const message = `the driver gives MediaTek's host settings that a descriptor cannot hold: ${unread.slice(0, 12).join(', ')}`
  run.findings.push(CODE_RULES.finding('code-left-out', message))
}
