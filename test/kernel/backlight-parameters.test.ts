// Each kernel parameter that `detect` may advise, against the kernel's own source.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ACPI_CHOICES, DRIVER_PARAMETERS } from '../../src/driver/backlight/kernel-parameters.ts'
import { ensureKernel } from './rig/index.ts'

const sourceOf = (path: string) => readFileSync(join(ensureKernel().source, 'drivers', path), 'utf8')

const DECLARED_IN = {
  i915: 'gpu/drm/i915/display/intel_display_params.c',
  xe: 'gpu/drm/i915/display/intel_display_params.c',
  amdgpu: 'gpu/drm/amd/amdgpu/amdgpu_drv.c',
  radeon: 'gpu/drm/radeon/radeon_drv.c',
}

test.for(Object.keys(ACPI_CHOICES))('the kernel takes acpi_backlight=%s', (choice) => {
  expect(sourceOf('acpi/video_detect.c')).toContain(`strcmp("${choice}", acpi_video_backlight_string)`)
})

test.for(Object.values(DRIVER_PARAMETERS).flatMap(Object.keys))('the kernel describes %s', (parameter) => {
  const [driver, name, value] = parameter.split(/[.=]/)
  const declaration = new RegExp(`(?:MODULE_PARM_DESC|intel_display_param_named)\\(${name},[^;]*`)
  expect(declaration.exec(sourceOf(DECLARED_IN[driver]))?.[0]).toMatch(new RegExp(`[( ]${value} ?=`))
})

test("xe is built with i915's display parameters", () => {
  expect(sourceOf('gpu/drm/xe/Makefile')).toContain('intel_display_params.o')
})
