import { FORMATS } from '../gen/formats.ts'
import type { CommandTable } from './command.ts'

const GEN_COMMANDS: CommandTable = Object.fromEntries(
  Object.entries(FORMATS).map(([name, [summary, load]]) => [
    `gen ${name}`,
    [summary, async () => ({ command: (await import('./gen.ts')).commandOf((await load()).format) })],
  ]),
)

/** Every command with its line of help. A command's code is loaded only when it runs. */
export const COMMANDS: CommandTable = {
  list: ['list the catalog, or the panels in a source', () => import('./list.ts')],
  show: ['print a readable summary of a panel', () => import('./show.ts')],
  import: ['save a panel as a descriptor file, in JSON or YAML', () => import('./import.ts')],
  review: ['write a web page for checking and completing a panel beside its source', () => import('./review.ts')],
  mcp: ["let your AI assistant answer a datasheet's open questions", () => import('./mcp.ts')],
  check: ['find what the kernel would refuse or the datasheet forbids', () => import('./check.ts')],
  diff: ['compare two sources by their meaning', () => import('./diff.ts')],
  find: ['find what in a Linux tree already serves a panel or its chip', () => import('./find.ts')],
  explain: ["print a finding's cause and its fix", () => import('./explain.ts')],
  fit: ['adapt a mode to the pixel clocks that a board can make', () => import('./fit.ts')],
  ...GEN_COMMANDS,
  'gen driver': [FORMATS.driver[0], () => import('./gen-driver.ts')],
  'gen pattern': ['write a test picture that shows wiring and mapping faults', () => import('./gen-pattern.ts')],
  patch: ['write a patch series for a kernel tree', () => import('./patch.ts')],
  simulate: ["power an emulated panel on and off, and check the datasheet's timing", () => import('./simulate.ts')],
  preview: ['draw what a panel shows for a wrong format or a wiring fault', () => import('./preview.ts')],
  backlight: ['read and set a backlight', () => import('./backlight.ts')],
  brightnessctl: ["set a backlight or an LED with brightnessctl's syntax", () => import('./brightnessctl.ts')],
  detect: ["list this machine's panels, backlights and DDC buses", () => import('./detect.ts')],
  completion: [
    'print a completion script for bash, zsh or fish',
    async () => (await import('./completion.ts')).completionOf(COMMANDS),
  ],
  man: ['print the man page', async () => (await import('./man.ts')).manPageOf(COMMANDS)],
}
