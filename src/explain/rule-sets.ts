import { CHECK_RULES } from '../check/rules.ts'
import { BACKLIGHT_RULES } from '../driver/backlight/rules.ts'
import { DDC_RULES } from '../driver/rules.ts'
import { CODE_RULES } from '../driver-code/rules.ts'
import { FIND_RULES } from '../find/rules.ts'
import { FIT_RULES } from '../fit/rules.ts'
import { DATASHEET_RULES } from '../formats/datasheet/rules.ts'
import { DBI_RULES } from '../formats/dbi-firmware/rules.ts'
import { DESCRIPTOR_RULES } from '../formats/descriptor/rules.ts'
import { DT_RULES, DT_WRITER_RULES } from '../formats/devicetree/rules.ts'
import { DRM_RULES } from '../formats/drm/rules.ts'
import { EDID_RULES } from '../formats/edid/rules.ts'
import { FBDEV_RULES } from '../formats/fbset/rules.ts'
import { FBTFT_RULES } from '../formats/fbtft/rules.ts'
import { FEX_RULES } from '../formats/fex/rules.ts'
import { INIT_RULES } from '../formats/init-code/rules.ts'
import { ENTRY_RULES, KERNEL_RULES } from '../formats/kernel/rules.ts'
import { PASTE_RULES } from '../formats/modeline/rules.ts'
import { DRIVER_RULES } from '../formats/panel-driver/rules.ts'
import { PATCH_RULES } from '../formats/patch/rules.ts'
import { RPI_RULES } from '../formats/rpi/rules.ts'
import { INTO_RULES } from '../into/rules.ts'
import type { RuleDeclaration, RuleGroup } from '../panel/rules.ts'
import { PICTURE_RULES } from '../picture/rules.ts'
import { CODE_EMULATOR_RULES, DSI_EMULATOR_RULES, EMULATOR_RULES } from '../simulate/rules.ts'
import { CATALOG_RULES, SOURCE_RULES } from '../source/rules.ts'
import { VIA_RULES } from '../via/rules.ts'

/** Every `rules.ts`, in the order of docs/rules.md. */
export const RULE_SETS: readonly (RuleGroup & { rules: Record<string, RuleDeclaration> })[] = [
  CHECK_RULES,
  VIA_RULES,
  SOURCE_RULES,
  DESCRIPTOR_RULES,
  DATASHEET_RULES,
  EDID_RULES,
  PASTE_RULES,
  DRM_RULES,
  RPI_RULES,
  FBDEV_RULES,
  FEX_RULES,
  KERNEL_RULES,
  ENTRY_RULES,
  PATCH_RULES,
  INTO_RULES,
  FIND_RULES,
  DT_RULES,
  DT_WRITER_RULES,
  INIT_RULES,
  CODE_RULES,
  DRIVER_RULES,
  DBI_RULES,
  FBTFT_RULES,
  FIT_RULES,
  EMULATOR_RULES,
  DSI_EMULATOR_RULES,
  CODE_EMULATOR_RULES,
  PICTURE_RULES,
  BACKLIGHT_RULES,
  CATALOG_RULES,
  DDC_RULES,
]
