// ESP-IDF outside esp_lcd and its drivers: errors, FreeRTOS's waits, memory and logs.
import type { Call } from '../../call.ts'
import { constants, each, type Library, names, type OtherBuild } from '../../platform-table.ts'
import { type DriverFile, perFile } from '../../run.ts'
import { reported } from '../kernel/other-hardware.ts'
import { waitIn } from '../kernel/time.ts'

// The tick rate is the application's choice. At 1000 Hz, a wait is as long as the code asks for.
const headers = `
#define ESP_PLATFORM 1
#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) * 65536 + (minor) * 256 + (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(ESP_IDF_VERSION_MAJOR, ESP_IDF_VERSION_MINOR, ESP_IDF_VERSION_PATCH)
#define ESP_IDF_VERSION_MAJOR 5
#define ESP_IDF_VERSION_MINOR (ESP_IDF_VERSION_MAJOR == 5 ? 5 : 1)
#define ESP_IDF_VERSION_PATCH 0
#define CONFIG_IDF_TARGET_ESP32P4 1
#define SOC_MIPI_DSI_SUPPORTED 1
#define SOC_LCD_RGB_SUPPORTED 1
#define IRAM_ATTR
#define DRAM_ATTR
#define ESP_COMPILER_DIAGNOSTIC_PUSH_IGNORE(warning)
#define ESP_COMPILER_DIAGNOSTIC_POP(warning)
#define nullptr NULL
#define __containerof container_of
#define MIN min
#define MAX max
#define BIT64(index) (1ULL << (index))
#define configTICK_RATE_HZ (has_slow_ticks() ? 100 : 1000)
#define pdMS_TO_TICKS(ms) converted_ticks_((TickType_t)((ms) * 1L * configTICK_RATE_HZ / 1000))
#define portTICK_PERIOD_MS (1000 / configTICK_RATE_HZ)
#define vTaskDelay(ticks) wait_for_ticks_(ticks, configTICK_RATE_HZ)
#define portTICK_RATE_MS portTICK_PERIOD_MS
typedef int esp_err_t;
typedef uint32_t TickType_t;
#define ESP_RETURN_ON_FALSE(test, error, ...) do { if (!(test)) return error; } while (0)
#define ESP_RETURN_ON_ERROR(call, ...) do { esp_err_t error_ = (call); if (error_) return error_; } while (0)
#define ESP_RETURN_VOID_ON_FALSE(test, ...) do { if (!(test)) return; } while (0)
#define ESP_RETURN_VOID_ON_ERROR(call, ...) do { if (call) return; } while (0)
#define ESP_GOTO_ON_FALSE(test, error, label, ...) do { if (!(test)) { ret = error; goto label; } } while (0)
#define ESP_GOTO_ON_ERROR(call, label, ...) do { esp_err_t error_ = (call); if (error_) { ret = error_; goto label; } } while (0)
#define ESP_ERROR_CHECK(call) ((void)(call))
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) (call)
/* At the usual log level, only these two do not evaluate their arguments. */
#define ESP_LOGD(...) ((void)0)
#define ESP_LOGV(...) ((void)0)
#define ESP_STATIC_ASSERT(...)
#define heap_caps_aligned_alloc(alignment, size, kinds) malloc(size)
#define heap_caps_aligned_calloc(alignment, count, size, kinds) calloc(count, size)
#define heap_caps_malloc(size, kinds) malloc(size)
#define heap_caps_calloc(count, size, kinds) calloc(count, size)
`

/** In tokens. */
const LONGEST_WAIT = 100

/** Whether some wait is more than `vTaskDelay(pdMS_TO_TICKS(…))`, which no slower tick makes longer. */
function countsTicks({ tokens }: DriverFile): boolean {
  function isConverted(start: number): boolean {
    let [at, depth] = [start + 2, 1]
    if (tokens[start]?.text !== 'converted_ticks_') return false
    for (; depth > 0 && at < start + LONGEST_WAIT; at++)
      depth += Number(tokens[at]?.text === '(') - Number(tokens[at]?.text === ')')
    return depth === 0 && tokens[at]?.text === ','
  }
  return tokens.some(({ text }, at) => text === 'wait_for_ticks_' && !isConverted(at + 2))
}

const hasBareTicks = perFile(countsTicks)

/** A run with slow ticks is spared where it cannot show anything. */
const hasSlowTicks = ({ run }: Call) => hasBareTicks(run) && run.hasSlowTicks('configTICK_RATE_HZ')

/** DSI came with 5.3. A macro whose name ends in `_CF` is for 6. */
const OTHER_VERSIONS: [sign: RegExp, macro: string, value: number, version: string][] = [
  [/IDF_VERSION_VAL ?\( ?6|IDF_VERSION_MAJOR ?[<>=!]{1,2} ?[56]|_CF\(/, 'ESP_IDF_VERSION_MAJOR', 6, '6'],
  [/IDF_VERSION_VAL ?\( ?5 ?, ?[45]|IDF_VERSION_MINOR/, 'ESP_IDF_VERSION_MINOR', 3, '5.3'],
]

const otherBuilds = (text: string): OtherBuild[] =>
  OTHER_VERSIONS.flatMap(([sign, macro, value, version]) => {
    const index = text.search(sign)
    return index < 0
      ? []
      : { macro, value, index, cause: `the version of ESP-IDF was taken to be 5.5 and not ${version}` }
  })

export const system: Library = {
  headers,
  otherBuilds,
  constants: {
    ...constants('ESP_', 'FAIL=-1 OK'),
    ...constants('pd', 'FALSE TRUE FAIL=0 PASS'),
    ...Object.fromEntries(Array.from({ length: 32 }, (_, bit) => [`BIT${bit}`, 2 ** bit])),
    ...constants(
      'ESP_ERR_',
      `NO_MEM=0x101 INVALID_ARG INVALID_STATE INVALID_SIZE NOT_FOUND NOT_SUPPORTED TIMEOUT INVALID_RESPONSE INVALID_CRC
      INVALID_VERSION INVALID_MAC NOT_FINISHED NOT_ALLOWED`,
    ),
  },
  functions: {
    has_slow_ticks: hasSlowTicks,
    wait_for_ticks_: (call) => waitIn(1e6 / call.number(1, 'the rate of ticks'))(call),
    converted_ticks_: (call) => call.value(0),
    sleep: waitIn(1e6),
    ...each('esp_rom_delay_us ets_delay_us usleep', waitIn(1)),
    ...each('xTaskCreate xTaskCreatePinnedToCore', ({ board }) => {
      board.record({ kind: 'other', text: 'starts a task whose function was not run' })
      return true
    }),
    ...each('esp_timer_start_once esp_timer_start_periodic', reported('starts a timer whose function was not run')),
  },
  // Memory, locks and logs.
  harmless: names(`heap_caps_free esp_log_level_set esp_err_to_name portENTER_CRITICAL portEXIT_CRITICAL
    ESP_LOGE ESP_LOGW ESP_LOGI ESP_EARLY_LOG* ESP_DRAM_LOG*
    ESP_LOG_BUFFER_HEX ESP_LOG_BUFFER_HEX_LEVEL ESP_LOG_BUFFER_HEXDUMP ESP_LOG_BUFFER_CHAR ESP_LOG_BUFFER_CHAR_LEVEL`),
}
