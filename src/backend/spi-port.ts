/** The SPI bus to a panel, as a driver sees it. Only the mock has one: on Linux it is the kernel's. */
export interface SpiPort {
  /** Sends a command and its parameters. */
  write(bytes: readonly number[]): Promise<void>
  /** Sends a command, and reads its answer. A panel that does not answer gives no bytes. */
  read(command: number): Promise<number[]>
}
