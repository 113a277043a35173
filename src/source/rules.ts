import { declareRules } from '../panel/rules.ts'

export const SOURCE_RULES = declareRules(
  { title: 'Any source', see: 'cli.md' },
  {
    encoding: {
      severity: 'warning',
      cause: 'The file is not UTF-8, so it was read as Windows-1252, and some of its text is in the descriptor.',
      fix: 'If names or notes look wrong, save the file as UTF-8.',
    },
    'set-not-preferred': {
      severity: 'warning',
      cause: '`--set` changed the first mode, and the panel prefers another.',
      fix: 'If you meant the preferred mode, use the path that the message names.',
    },
    unreadable: {
      severity: 'error',
      cause: '`check` was given several sources, and cannot read this one. It still checks the others.',
      fix: 'Follow the message, or leave the source out.',
    },
  },
)

export const CATALOG_RULES = declareRules(
  { title: 'The fitted panel', see: 'hardware.md' },
  {
    'catalog-match': {
      severity: 'info',
      cause: "The panel is in the catalog, so the catalog's descriptor is used.",
      fix: 'None is needed. To use only the EDID, give `/sys/class/drm/CONNECTOR/edid` as the source.',
    },
    'catalog-mode': {
      severity: 'warning',
      cause: "The catalog's descriptor has a mode that this unit's EDID does not list.",
      fix: 'Remove the mode if the unit does not accept it.',
    },
    'catalog-lookalike': {
      severity: 'info',
      cause: 'The panel has the id of a catalog panel, but another name or timing.',
      fix: "Take the limits and delays from this panel's own datasheet.",
    },
  },
)
