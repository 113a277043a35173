// The driver's modes, and the drm_panel_funcs that describe the panel to its connector.
import type { Mode } from '../../panel/panel.ts'
import { arrayLines, elementLines, structLines, wrapped } from '../kernel/c-text.ts'
import { flagNames } from '../kernel/target/constants.ts'
import { modeMembers } from '../kernel/write-structs.ts'
import { blocks, type Code, call, cFunction, when } from './c-code.ts'
import { contextOfPanel, type Driver, isOnSpi } from './driver.ts'
import { followsMode } from './sequences.ts'

export const usesFixedModeHelper = ({ modes, target }: Driver): boolean =>
  modes.length === 1 && target.has('drm_connector_helper_get_modes_fixed')

/** The table of modes and, where the commands depend on the mode, the function that finds it in the table. */
export function modeTable(driver: Driver): Code {
  const {
    panel: { size },
    modes,
    prefix,
    target,
  } = driver
  const members = (mode: Mode, index: number) =>
    modeMembers(
      {
        ...(size && { widthMm: Math.round(size.width), heightMm: Math.round(size.height) }),
        ...mode,
        name: undefined,
        type: index === 0 ? ['DRIVER', 'PREFERRED'] : ['DRIVER'],
      },
      target,
    )
  if (usesFixedModeHelper(driver))
    return structLines('drm_display_mode', `${prefix}_mode`, members(modes[0] as Mode, 0))
  const table = `${prefix}_modes`
  return blocks(
    arrayLines('drm_display_mode', table, modes.map(members).map(elementLines)),
    followsMode(driver) ? currentMode(prefix) : [],
  )
}

/** drm_panel is not told the mode, so the driver looks it up in the state of the connector that asked for the modes. */
function currentMode(prefix: string): Code {
  return [
    '/* The index of the mode that is being set, or else of the preferred one */',
    ...cFunction(
      `unsigned int ${prefix}_current_mode`,
      [`struct ${prefix} *ctx`],
      [
        '\tconst unsigned int match = DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK;',
        '\tconst struct drm_display_mode *mode;',
        '\tunsigned int i;',
      ],
      ['\tif (!ctx->connector || !ctx->connector->state ||', '\t    !ctx->connector->state->crtc)', '\t\treturn 0;'],
      [
        '\tmode = &ctx->connector->state->crtc->state->mode;',
        `\tfor (i = 0; i < ARRAY_SIZE(${prefix}_modes); i++)`,
        `\t\tif (drm_mode_match(mode, &${prefix}_modes[i], match))`,
        '\t\t\treturn i;',
      ],
      ['\treturn 0;'],
    ),
  ]
}

function addEachMode({ prefix, panel: { size } }: Driver): Code[] {
  const table = `${prefix}_modes`
  return [
    [
      `\tfor (i = 0; i < ARRAY_SIZE(${table}); i++) {`,
      ...call('\t\tmode = drm_mode_duplicate', ['connector->dev', `&${table}[i]`]),
      '\t\tif (!mode)',
      '\t\t\treturn -ENOMEM;',
      '',
      '\t\tdrm_mode_set_name(mode);',
      '\t\tdrm_mode_probed_add(connector, mode);',
      '\t}',
    ],
    ['width_mm', 'height_mm'].flatMap((side) => when(size, `\tconnector->display_info.${side} = ${table}[0].${side};`)),
    [`\treturn ARRAY_SIZE(${table});`],
  ]
}

/** What a DPI connector must know of the RGB lines. `ret` and `bus_format` are locals. */
function busInformation({ panel: { busFlags = [] }, target, report }: Driver): Code[] {
  const flags = flagNames(target, 'DRM_BUS_FLAG_', busFlags, { report })
  return [
    flags.length > 0 ? wrapped('\tconnector->display_info.bus_flags = ', flags, ';', ' |') : [],
    [
      ...call('\tret = drm_display_info_set_bus_formats', ['&connector->display_info', '&bus_format', '1']),
      '\tif (ret)',
      '\t\treturn ret;',
    ],
  ]
}

/** get_modes and get_orientation, and their names. */
export function connectorFunctions(driver: Driver): { code: Code; funcs: string[] } {
  const {
    prefix,
    panel: { bpc, busFormat },
    target,
  } = driver
  const isFixed = usesFixedModeHelper(driver)
  const hasOrientation = target.has('drm_panel_funcs.get_orientation')
  const getModes = cFunction(
    `int ${prefix}_get_modes`,
    ['struct drm_panel *panel', 'struct drm_connector *connector'],
    [
      ...when(isOnSpi(driver), `\tstatic const u32 bus_format = MEDIA_BUS_FMT_${busFormat};`),
      ...when(followsMode(driver) || !hasOrientation, contextOfPanel(driver)),
      ...when(!isFixed, '\tstruct drm_display_mode *mode;', '\tunsigned int i;'),
      ...when(isOnSpi(driver), '\tint ret;'),
    ],
    [
      ...when(followsMode(driver), '\tctx->connector = connector;'),
      ...when(bpc, `\tconnector->display_info.bpc = ${bpc};`),
      ...when(!hasOrientation, '\tdrm_connector_set_panel_orientation(connector, ctx->orientation);'),
    ],
    ...(isOnSpi(driver) ? busInformation(driver) : []),
    ...(isFixed
      ? [call('\treturn drm_connector_helper_get_modes_fixed', ['connector', `&${prefix}_mode`])]
      : addEachMode(driver)),
  )
  if (!hasOrientation) return { code: getModes, funcs: ['get_modes'] }
  const getOrientation = [
    'static enum drm_panel_orientation',
    `${prefix}_get_orientation(struct drm_panel *panel)`,
    '{',
    `\treturn to_${prefix}(panel)->orientation;`,
    '}',
  ]
  return { code: blocks(getModes, getOrientation), funcs: ['get_modes', 'get_orientation'] }
}
