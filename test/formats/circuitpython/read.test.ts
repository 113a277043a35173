import { expect, test } from 'vitest'
import { messagesOf, onlyReadingOf, readText, spiWords } from '../init-code/spi-words.ts'
import { expectValidOrRefused } from '../modeline/pasted.ts'

const DRIVER = String.raw`"""A made-up driver. It's for a FourWire bus."""
_INIT_SEQUENCE = (
    b"\x11\x80\xff"  # a wait of 255 means 500 ms
    b':\x81U\12'
)
class Acme(BusDisplay):
    def __init__(self, bus: FourWire, *, bgr: bool = True, **kwargs):
        sequence = _INIT_SEQUENCE
        if bgr:
            sequence += b"\x36\x01\x08"
        else:
            sequence += bytes([0x36, 1, 0x40 | 0x80])
        super().__init__(bus, sequence, **kwargs)
`
const RGB = `class Bar(DotClockDisplay):
    def __init__(self):
        self._init_sequence = bytes((0x3A, 0x01, 0x60, 0x11, 0x80, 100, 0x29, 0))
        self._timings = {
            "frequency": 12_000_000, "width": 200, "height": 600, "overscan_left": 50,
            "hsync_pulse_width": 2, "hsync_front_porch": 10, "hsync_back_porch": 30,
            "vsync_pulse_width": 3, "vsync_front_porch": 5, "vsync_back_porch": 7,
            "hsync_idle_low": False, "vsync_idle_low": False, "de_idle_high": False,
            "pclk_active_high": True, "pclk_idle_high": False,
        }
`
const PROGRAM =
  'bus = FourWire(spi, command=board.D6)\ndisplay = Acme(bus, rotation=90, width=240, height=135, colstart=53, rowstrat=40)\n'

test("displayio waits 10 ms after a command that states no wait, and a driver's defaults are named", async () => {
  const reading = await onlyReadingOf(DRIVER)
  expect(spiWords(reading)).toBe('11, 500 ms, 3A 55, 10 ms, 36 08, 10 ms')
  expect([reading.panel.connector, reading.panel.spi.bus]).toEqual(['spi', undefined])
  expect(messagesOf(reading, 'init-library')).toContain('bgr=1')
  expect(spiWords(await onlyReadingOf(DRIVER, { defines: ['bgr=False'] }))).toContain('36 C0')
})

test('dotclockframebuffer sends 9-bit words with no further waits, and whole lines of 16 pixels', async () => {
  const reading = await onlyReadingOf(RGB)
  expect(spiWords(reading)).toBe('3A 60, 11, 100 ms, 29')
  expect(reading.panel).toMatchObject({
    connector: 'dpi',
    spi: { bus: '3-wire', mode: 0 },
    modes: [
      {
        clock: 12000,
        hdisplay: 256,
        hsyncStart: 266,
        hsyncEnd: 268,
        htotal: 298,
        vsyncStart: 605,
        vsyncEnd: 608,
        vtotal: 615,
        flags: ['NHSYNC', 'NVSYNC'],
      },
    ],
  })
  expect(messagesOf(reading, 'init-library')).toContain('columns from 50 to 249')
})

test('an RGB panel without commands has no SPI bus', async () => {
  const { panel } = await onlyReadingOf(RGB.replace(/bytes\(.*/, 'b""'))
  expect([panel.connector, panel.spi]).toEqual(['dpi', undefined])
})

test('a program gives the window as the chip has it, and names what it does not use', async () => {
  const reading = await onlyReadingOf(PROGRAM)
  expect(reading.panel).toMatchObject({
    spi: { bus: '4-wire' },
    modes: [{ hdisplay: 135, htotal: 188, vdisplay: 240 }],
  })
  expect(messagesOf(reading, 'init-library')).toContain('rowstrat (did you mean rowstart?)')
  expect((await onlyReadingOf(PROGRAM.replace('board.D6', 'None'))).panel.spi.bus).toBe('3-wire')
})

test.each([
  ['if bgr:', 'if probe():', 'init-unreadable', 'depends on the test'],
  ['        super', '        sequence.append(1)\n        super', 'init-unreadable', 'without running'],
  ['        super', '        sequence[2] = 1\n        super', 'init-unreadable', 'without running'],
  ['\\x36\\x01', '\\x36\\x02', 'init-length', 'ends inside the command 36'],
  ['\\xff', '\\xfg', 'init-value', 'line 3'],
])('%s changed to %j is an error', async (from, to, rule, message) => {
  expect(messagesOf(await onlyReadingOf(DRIVER.replace(from, to)), rule)).toContain(message)
})

test('a chip that is not DBI is refused', async () => {
  await expect(readText(DRIVER.replace('sequence, **', 'sequence, set_column_command=0x15, **'))).rejects.toThrow(
    /set_column_command/,
  )
})

test('damaged text gives valid descriptors or a typed error', () =>
  expectValidOrRefused([DRIVER, RGB, PROGRAM], readText))
