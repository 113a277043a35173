// ESP-IDF outside esp_lcd: errors, FreeRTOS's waits, pins, memory and logs.
import type { Call } from '../../call.ts'
import { constants, each, type Library, names } from '../../platform-table.ts'
import { waitIn } from '../kernel/time.ts'

/** The number that the application gives the component for its reset pin. No chip has so many pins. */
export const RESET_PIN = 63

// The tick rate is the application's choice. At 1000 Hz, a wait is as long as the code asks for.
const headers = `
#define ESP_PLATFORM 1
#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) * 65536 + (minor) * 256 + (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(5, 5, 0)
#define ESP_IDF_VERSION_MAJOR 5
#define ESP_IDF_VERSION_MINOR 5
#define CONFIG_IDF_TARGET_ESP32P4 1
#define SOC_MIPI_DSI_SUPPORTED 1
#define SOC_LCD_RGB_SUPPORTED 1
#define IRAM_ATTR
#define DRAM_ATTR
#define __containerof container_of
#define MIN min
#define MAX max
#define BIT64(index) (1ULL << (index))
#define configTICK_RATE_HZ (has_slow_ticks() ? 100 : 1000)
#define pdMS_TO_TICKS(ms) ((uint32_t)((ms) * 1L * configTICK_RATE_HZ / 1000))
#define portTICK_PERIOD_MS (1000 / configTICK_RATE_HZ)
#define vTaskDelay(ticks) esp_rom_delay_us((ticks) * 1000000L / configTICK_RATE_HZ)
#define portTICK_RATE_MS portTICK_PERIOD_MS
typedef int esp_err_t, gpio_num_t;
typedef uint32_t TickType_t;
#define ESP_RETURN_ON_FALSE(test, error, ...) do { if (!(test)) return error; } while (0)
#define ESP_RETURN_ON_ERROR(call, ...) do { esp_err_t error_ = (call); if (error_) return error_; } while (0)
#define ESP_RETURN_VOID_ON_FALSE(test, ...) do { if (!(test)) return; } while (0)
#define ESP_RETURN_VOID_ON_ERROR(call, ...) do { if (call) return; } while (0)
#define ESP_GOTO_ON_FALSE(test, error, label, ...) do { if (!(test)) { ret = error; goto label; } } while (0)
#define ESP_GOTO_ON_ERROR(call, label, ...) do { esp_err_t error_ = (call); if (error_) { ret = error_; goto label; } } while (0)
#define ESP_ERROR_CHECK(call) ((void)(call))
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) (call)
${['E', 'W', 'I', 'D', 'V'].map((level) => `#define ESP_LOG${level}(...) ((void)0)`).join('\n')}
#define heap_caps_malloc(size, kinds) malloc(size)
#define heap_caps_calloc(count, size, kinds) calloc(count, size)
`

const nameOfPin = (pin: number) => (pin === RESET_PIN ? 'reset' : `gpio${pin}`)

function stopDriving(call: Call): void {
  if (call.value(0).kind === 'integer') call.board.stopDriving(nameOfPin(call.number(0)))
}

function setLevel(call: Call): void {
  const pin = call.number(0, 'the pin')
  if (pin >= 0) call.board.setPin(nameOfPin(pin), call.number(1, "the pin's level"), 'board')
}

export const system: Library = {
  headers,
  constants: {
    ...constants('ESP_', 'FAIL=-1 OK'),
    ...constants(
      'ESP_ERR_',
      'NO_MEM=0x101 INVALID_ARG INVALID_STATE INVALID_SIZE NOT_FOUND NOT_SUPPORTED TIMEOUT INVALID_RESPONSE',
    ),
    ...constants('GPIO_NUM_', `NC=-1 ${Array.from({ length: 55 }, (_, pin) => pin).join(' ')}`),
  },
  functions: {
    has_slow_ticks: ({ run }) => run.hasSlowTicks('configTICK_RATE_HZ'),
    ...each('esp_rom_delay_us ets_delay_us usleep', waitIn(1)),
    gpio_set_level: setLevel,
    gpio_reset_pin: stopDriving,
    gpio_set_direction(call) {
      const mode = call.value(1)
      if (mode.kind !== 'unknown' || !mode.key.includes('OUTPUT')) stopDriving(call)
    },
    ...each('i2c_bus_write_byte i2c_bus_write_bytes i2c_master_transmit i2c_master_write_to_device', ({ board }) =>
      board.record({ kind: 'other', text: 'writes to a chip over I2C' }),
    ),
  },
  harmless: names(`gpio_config heap_caps_free esp_log_level_set ESP_LOG_BUFFER_*
    esp_err_to_name i2c_bus_delete i2c_bus_device_delete`),
}
