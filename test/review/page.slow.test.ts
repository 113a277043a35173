// The review page in Chromium, on made-up sources.

import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { expect, onTestFinished, type TestContext, test } from 'vitest'
import { parse } from 'yaml'
import { explainRule } from '../../src/explain/explain.ts'
import { pdfOf } from '../formats/datasheet/pdf-writer.js'
import { runCli, tempFile } from '../support/cli.ts'
import { ROOT } from '../support/needs.ts'
import { MEANINGS, madeUpSheet } from './made-up-sheet.js'
import {
  downloadBy,
  eventually,
  field,
  needBrowser,
  openReview,
  question,
  row,
  saveDescriptor,
  shownOutput,
  tab,
} from './support.ts'

const SAMPLE = join(ROOT, 'examples/sample-datasheet.md')
const sheetFile = async (context: TestContext, options = {}) =>
  tempFile('sheet.pdf', await madeUpSheet(await needBrowser(context), options))
const delays = (page: Page) => page.locator('.delays').innerText()
const choose = (page: Page, path: string) => page.locator('input[type=file]').setInputFiles(path)

test('a sheet is completed by choosing, and the saved descriptor gives the entry that was shown', async (context) => {
  const { page } = await openReview(context, [])
  await choose(page, await sheetFile(context))
  await question(page, 'power-sequence').locator('.excerpt canvas').waitFor()
  for (const [symbol, meaning] of Object.entries(MEANINGS))
    await page.getByLabel(`Meaning of ${symbol}`).selectOption(meaning)
  expect(await page.locator('[data-interval=videoToBacklight]').textContent()).toBe('T3≥ 200 ms')
  expect(await question(page, 'power-sequence').getAttribute('data-open')).toBe('false')

  expect(await question(page, 'clock-edge').locator('.tile svg').count()).toBe(2)
  await page.locator('[type=radio][value=PIXDATA_SAMPLE_NEGEDGE]').check()
  await question(page, 'polarity').getByRole('button', { name: 'Use the suggested' }).click()

  await tab(page, 'Output').click()
  const entry = await shownOutput(page)
  for (const text of [
    '.prepare = 30,',
    '.enable = 200,',
    '.disable = 100,',
    '.unprepare = 510,',
    '800 + 210 + 20 + 26',
    'DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE',
    'DRM_BUS_FLAG_DE_HIGH',
  ])
    expect(entry).toContain(text)
  expect((await runCli(['gen', 'kernel', await saveDescriptor(page)])).stdout).toBe(entry)
})

test('a table that is a picture needs OCR, and can be typed in beside its picture', async (context) => {
  const { page } = await openReview(context, [])
  await choose(page, await sheetFile(context, { timingAsPicture: true }))
  const timing = question(page, 'timing')
  await timing.locator('.excerpt canvas').waitFor()
  expect(await timing.innerText()).toContain('Only the command line does OCR')
  // A stated figure can be emptied to retype it, and comes back if nothing is typed.
  const active = timing.locator('[data-key="modes.0.hactive"]')
  await active.fill('')
  expect(await active.inputValue()).toBe('')
  await active.blur()
  expect(await active.inputValue()).toBe('800')
  const figures = { clock: 33300, hfrontPorch: 210, hsyncLen: 20, hbackPorch: 26 }
  for (const [name, value] of Object.entries(figures))
    await timing.locator(`[data-key="modes.0.${name}"]`).fill(`${value}`)
  await timing.locator('[data-key="modes.0.vfrontPorch"]').evaluate((input) => {
    const clipboardData = new DataTransfer()
    clipboardData.setData('text', '22\t10')
    input.dispatchEvent(new ClipboardEvent('paste', { clipboardData }))
  })
  expect(await timing.innerText()).toContain('once every figure')
  await page.reload()
  await timing.locator('[data-key="modes.0.vbackPorch"]').fill('13')
  expect(await page.locator('.summary').innerText()).toContain('800x480@60.06')
  expect(await timing.getAttribute('data-open')).toBe('false')
})

test('selecting a value highlights its row in the PDF', async (context) => {
  const { page } = await openReview(context, [await sheetFile(context)])
  await field(page, 'modes.0.hfrontPorch').focus()
  const words = page.locator('.text-layer span', { hasText: 'Horizontal front porch' })
  const highlight = page.locator('[data-page="2"] .highlight')
  await words.waitFor()
  const [text, mark] = [(await words.boundingBox())!, (await highlight.boundingBox())!]
  expect(mark.y).toBeGreaterThan(0)
  expect(mark.y).toBeLessThan(text.y + text.height / 2)
  expect(mark.y + mark.height).toBeGreaterThan(text.y + text.height / 2)
  expect(mark.height).toBeLessThan(4 * text.height)
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(800)
  expect(await page.getByLabel('Evidence').innerText()).toContain('page 2')
})

test('the findings, the waveform and the outputs follow an edit', async (context) => {
  const { page } = await openReview(context, [SAMPLE], { permissions: ['clipboard-read', 'clipboard-write'] })
  await field(page, 'modes.0.hsyncLen').focus()
  expect(await page.locator('.line.marked').innerText()).toContain('Horizontal sync width')
  await field(page, 'delay.enable').fill('150')
  await eventually(() => page.locator('.verdict').innerText()).toBe('power cycle fails')
  await tab(page, 'Checks').click()
  expect(decodeURIComponent((await page.locator('.waveform img').getAttribute('src'))!)).toContain('T3: 150 ms')
  const finding = page.locator('[data-rule="interval-too-short"]').first()
  const { cause } = explainRule('interval-too-short')
  expect(await finding.innerText()).not.toContain(cause)
  await finding.locator('summary').click()
  expect(await finding.innerText()).toContain(cause)
  await tab(page, 'Output').click()
  await page.getByText('Nothing is written until').waitFor()

  // The fix in a message leads to its field.
  await page.getByRole('button', { name: '--set delay.enable=' }).first().click()
  await eventually(() => page.evaluate(() => document.activeElement?.getAttribute('data-key'))).toBe('delay.enable')
  await field(page, 'delay.enable').fill('250')
  await tab(page, 'Output').click()
  expect(await shownOutput(page)).toContain('.enable = 250,')
  await page.getByRole('button', { name: 'Copy' }).click()
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(await shownOutput(page))

  await tab(page, 'Device tree').click()
  const { stdout } = await runCli(['gen', 'dts', SAMPLE, '--set', 'delay.enable=250'])
  await eventually(() => shownOutput(page)).toBe(stdout)
  expect(readFileSync(await downloadBy(page.getByRole('button', { name: 'Download' })), 'utf8')).toBe(stdout)
})

test('a confirmed value is no longer inferred in the saved descriptor', async (context) => {
  const { page } = await openReview(context, [SAMPLE])
  expect(await row(page, 'delay.enable').getAttribute('data-origin')).toBe('inferred')
  await page.getByRole('button', { name: 'Confirm enable' }).click()
  expect(await row(page, 'delay.enable').getAttribute('data-origin')).toBe('confirmed')
  const saved = parse(readFileSync(await saveDescriptor(page), 'utf8'))
  expect(saved.delay.enable).toBe(200)
  expect(Object.keys(saved.inferred)).toContain('delay.disable')
  expect(Object.keys(saved.inferred)).not.toContain('delay.enable')
})

test('a bad value gets its message at the field, and edits and their undo survive a reload', async (context) => {
  const { page } = await openReview(context, [SAMPLE, '--set', 'delay.disable=120'])
  expect(await row(page, 'delay.disable').getAttribute('data-origin')).toBe('set')
  await field(page, 'delay.enable').selectText()
  await page.keyboard.type('321')
  await field(page, 'bpc').fill('eight')
  await page.reload()
  expect(await field(page, 'bpc').inputValue()).toBe('eight')
  expect(await row(page, 'bpc').getByRole('alert').innerText()).toContain('"eight"')
  expect(await delays(page)).toContain('enable 321 ms · disable 120 ms')

  await page.getByRole('button', { name: 'Undo' }).click()
  expect(await field(page, 'bpc').inputValue()).toBe('8')
  await page.keyboard.press('Control+z')
  expect(await delays(page)).toContain('enable 200 ms · disable 120 ms')
  await page.keyboard.press('Control+Shift+z')
  expect(await delays(page)).toContain('enable 321 ms')
})

test('a browser that stores nothing still works, and says so', async (context) => {
  const { page } = await openReview(context, [SAMPLE])
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('full', 'QuotaExceededError')
    }
  })
  await field(page, 'delay.enable').fill('321')
  expect(await delays(page)).toContain('enable 321 ms')
  expect(await page.getByRole('alert').innerText()).toContain('does not store your edits')
})

test('the empty page takes a dropped file, pasted text and the catalog, and explains a bad file', async (context) => {
  const { page } = await openReview(context, [])
  const close = () => page.getByRole('button', { name: 'Close this source' }).click()
  for (const content of ['nothing of use', '%PDF-1.4 cut short', '{"formatVersion": 1, "bpc": "six"}']) {
    const path = tempFile('bad.bin', content)
    await choose(page, path)
    const { stderr } = await runCli(['show', path])
    await eventually(async () => `panelkit: ${await page.getByRole('alert').textContent()}\n`).toBe(
      stderr.replaceAll(path, 'bad.bin'),
    )
  }

  const edid = [...(await runCli(['gen', 'edid', 'auo,b089aw01-v2'])).bytes]
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer()
    transfer.items.add(new File([new Uint8Array(bytes)], 'edid.bin'))
    return transfer
  }, edid)
  await page.dispatchEvent('.drop', 'drop', { dataTransfer })
  expect(await page.locator('.line').first().innerText()).toContain('00 ff ff ff ff ff ff 00')
  expect(await field(page, 'modes.0.hactive').inputValue()).toBe('1024')
  await close()

  await page.getByLabel('Text to read').fill(readFileSync(join(ROOT, 'examples/vendor-dsi-panel.dts'), 'utf8'))
  await page.getByRole('button', { name: 'Read the text' }).click()
  await field(page, 'compatible').fill('acme,ab123')
  await tab(page, 'Output').click()
  expect(await shownOutput(page)).toBe((await runCli(['gen', 'driver', await saveDescriptor(page)])).stdout)
  await close()

  await page.getByRole('button', { name: 'auo,g156han01' }).click()
  await eventually(() => page.locator('.verdict').innerText()).toBe('power cycle passes')
})

test('each panel of a source has its own edits', async (context) => {
  const panels = ['one', 'two'].map((name) => ({ formatVersion: 1, compatible: `acme,${name}`, bpc: 6 }))
  const { page } = await openReview(context, [tempFile('panels.json', JSON.stringify(panels))])
  const picker = page.getByRole('combobox', { name: 'Panel', exact: true })
  await field(page, 'bpc').fill('8')
  await picker.selectOption('acme,two')
  await page.reload()
  expect(await field(page, 'compatible').inputValue()).toBe('acme,two')
  expect(await field(page, 'bpc').inputValue()).toBe('6')
  await picker.selectOption('acme,one')
  expect(await field(page, 'bpc').inputValue()).toBe('8')
})

test('the picture follows what the board sends', async (context) => {
  const { page } = await openReview(context, [SAMPLE])
  const brightest = () =>
    page.locator('.screen canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
      return data.reduce((most, level, index) => (index % 4 === 3 ? most : Math.max(most, level)), 0)
    })
  await tab(page, 'Picture').click()
  expect(await brightest()).toBe(255)
  // Six bits land in the low bits of a VESA panel.
  await page.getByLabel('The board sends').selectOption('jeida-18')
  await eventually(brightest).toBe(63)
  await page.getByLabel('Wiring fault').selectOption('pair 2 is missing')
  await page.getByText('would lose the picture').waitFor()
})

test('markup in a source is shown as it was typed', async (context) => {
  const model = '</script><img src=x onerror=alert(1)><!--'
  const panel = {
    formatVersion: 1,
    model,
    notes: [model],
    powerSequence: { videoToBacklight: { symbol: '<b>T', min: 1 } },
  }
  const { page } = await openReview(context, [tempFile('<i>.json', JSON.stringify(panel))])
  expect(await page.locator('h1').textContent()).toBe(model)
  expect(await page.locator('.note').textContent()).toBe(model)
  expect(await page.locator('.lines').textContent()).toContain(model)
  await tab(page, 'Checks').click()
  await page.locator('.intervals').getByText('<b>T').waitFor()
  expect(await page.locator('#app :is(img:not(.waveform img), i, script)').count()).toBe(0)
})

test("a PDF's scripts do not run", async (context) => {
  const catalog = '/OpenAction << /S /JavaScript /JS (app.alert(1); globalThis.ran = true) >>'
  const pdf = pdfOf([readFileSync(join(ROOT, 'test/formats/datasheet/fixtures/lg-lvds-porches.txt'), 'utf8')], {
    catalog,
  })
  const { page } = await openReview(context, [tempFile('scripted.pdf', pdf)])
  await page.locator('.page canvas').waitFor()
  expect(await page.evaluate(() => 'ran' in globalThis)).toBe(false)
})

test("the policy stops requests and scripts that are not the page's own", async (context) => {
  const { page, faults } = await openReview(context, [])
  const requests: unknown[] = []
  const server = createServer((request, response) => response.end(String(requests.push(request.url))))
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close())
  const outcome = await page.evaluate(
    async (url) => {
      document.body.append(Object.assign(document.createElement('script'), { text: 'globalThis.ran = true' }))
      const image = Object.assign(new Image(), { src: url })
      const attempts = await Promise.allSettled([fetch(url, { mode: 'no-cors' }), image.decode()])
      return [...attempts.map(({ status }) => status), 'ran' in globalThis]
    },
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
  )
  expect(outcome).toEqual(['rejected', 'rejected', false])
  expect(requests).toEqual([])
  await page.close()
  expect(faults.splice(0).join()).toContain('Content Security Policy')
})

test('the page is usable by keyboard, fits 1280 pixels, and follows the colour scheme', async (context) => {
  const { page } = await openReview(context, [SAMPLE], { colorScheme: 'dark' })
  const lightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)))
  const overflowing = () =>
    page
      .locator('html, .view')
      .evaluateAll((views) => views.filter((view) => view.scrollWidth > view.clientWidth).length)
  const focused = () => page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent)
  async function tabTo(name: RegExp, key = 'Tab') {
    for (let presses = 0; presses < 80 && !name.test((await focused()) ?? ''); presses++) await page.keyboard.press(key)
    expect(await focused()).toMatch(name)
  }
  await field(page, 'bpc').waitFor()
  expect(await lightness()).toBeLessThan(50)
  await page.keyboard.press('Tab')
  await tabTo(/^Switch between/)
  await page.keyboard.press('Enter')
  expect(await lightness()).toBeGreaterThan(200)
  await tabTo(/^enable$/)
  await page.keyboard.type('222')
  await tabTo(/^Panel\d*$/, 'Shift+Tab')
  for (const name of ['Checks', 'Picture', 'Output']) {
    expect(await overflowing()).toBe(0)
    await page.keyboard.press('ArrowRight')
    await page.getByRole('tabpanel', { name }).waitFor()
  }
  expect(await shownOutput(page)).toContain('.enable = 222,')
})

const sheetWith = (pages: string[], content?: string) =>
  tempFile(
    'sheet.pdf',
    pdfOf(
      [
        'TFT LCD module specification\n1. General description\nResolution 800 x 480\nActive area 152.4 x 91.44 mm\nInterface LVDS\nContrast ratio, luminance and viewing angle',
        ...pages,
      ],
      { content },
    ),
  )

test('a question shows both diagrams of a pair, and a click on one finds it in the sheet', async (context) => {
  const bitmap = 'q 600 0 0 300 100 500 cm BI /W 2 /H 2 /BPC 8 /CS /G ID abcd EI Q'
  const { page } = await openReview(context, [])
  await choose(
    page,
    sheetWith(['2. Power sequence\nSwitch the panel on like this', 'And switch it off like that'], bitmap),
  )
  const excerpts = question(page, 'power-sequence').locator('.excerpt:has(canvas)')
  await eventually(() => excerpts.allInnerTexts()).toEqual(['Page 2', 'Page 3'])
  await excerpts.last().click()
  await eventually(() => page.locator('.page-number input').inputValue()).toBe('3')
})

test('a question whose place is not known says so, and offers the likely pages', async (context) => {
  const { page } = await openReview(context, [])
  await choose(
    page,
    sheetWith(['2. Handling\nKeep the module dry.', '3. Timing characteristics\nAsk the maker for them.']),
  )
  const power = question(page, 'power-sequence')
  await power.getByText('The place of the answer is not known').waitFor()
  await power.locator('.thumbnails .excerpt:has(canvas)').click()
  await eventually(() => page.locator('.page-number input').inputValue()).toBe('3')
})

test('a host and a bridge that are chosen for the checks also reach the device tree', async (context) => {
  const { page } = await openReview(context, ['auo,b089aw01-v2'])
  await tab(page, 'Checks').click()
  await page.getByLabel('Host and bridge').selectOption('rpi4-dsi,sn65dsi83')
  await page.getByText('the driver of rpi4-dsi changes the clock').waitFor()
  await page.getByLabel('Bridge lanes').selectOption('2')
  await tab(page, 'Output').click()
  await tab(page, 'Device tree').click()
  await page.getByLabel('Host and bridge').selectOption('rpi5-dsi,sn65dsi83')
  await page.locator('.file pre', { hasText: 'data-lanes = <1 2>;' }).waitFor()
  expect(await shownOutput(page)).toContain('compatible = "ti,sn65dsi83";')
})

test('a DBI panel has no pixel clock and no delays, and its outputs open on the device tree', async (context) => {
  const { page } = await openReview(context, [join(ROOT, 'examples/dbi-panel.yaml')])
  await eventually(() => page.locator('.summary').textContent()).toContain('240x280, over SPI')
  expect(await row(page, 'delay.enable').count()).toBe(0)
  await tab(page, 'Output').click()
  await eventually(() => tab(page, 'Device tree').getAttribute('aria-selected')).toBe('true')
  expect(await tab(page, 'Kernel entry').count()).toBe(0)
})
