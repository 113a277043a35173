# A made-up module whose glass shows rows 20 to 299 of its chip's memory.
formatVersion: 1
compatible: acme,tft169
connector: spi
size: { width: 28, height: 33 }
modes: [{ width: 240, height: 280, yOffset: 20 }]
spi:
  bus: 4-wire
  maxFrequency: 32000000
  writeOnly: true
  reset: [{ assert: 0 }, { release: 120 }]
  on:
    - { dcs: exit_sleep_mode, delay: 120 }
    - dcs: set_address_mode 00
    - dcs: set_pixel_format 55
    - dcs: enter_invert_mode
    - dcs: set_display_on
