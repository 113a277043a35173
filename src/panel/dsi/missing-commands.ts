/** How an entry of `dsi.unsupported` starts if giving the panel other start-up commands settles it. */
export const MISSING_COMMANDS = 'the commands of'

/** Whether `dsi` or `spi` has such an entry. */
export const isMissingCommands = ({ unsupported = [] }: { unsupported?: readonly string[] } = {}): boolean =>
  unsupported.some((text) => text.startsWith(MISSING_COMMANDS))
