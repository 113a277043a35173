// The review page that the server writes, in Chromium, and the server with OCR.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { parse } from 'yaml'
import { madeUpSheet } from '../review/made-up-sheet.js'
import { needBrowser, openWrittenPage, row, saveDescriptor, shownOutput, tab } from '../review/support.ts'
import { tempDir } from '../support/cli.ts'
import { answerSheet, put, SHEET, startServer } from './support.ts'

async function serve(sheet: Uint8Array, env = {}) {
  const folder = tempDir()
  put(folder, 'sheet.pdf', sheet)
  const server = await startServer(folder, [], env)
  onTestFinished(() => server.client.close())
  return { folder, server }
}

test("a person sees each of the assistant's answers at its place, and confirms it with a click", async (context) => {
  const { folder, server } = await serve(SHEET)
  await answerSheet(server, 'sheet.pdf')
  await server.ask('write', { source: 'sheet.pdf' })
  const { page } = await openWrittenPage(context, join(folder, 'acme-ex070wv-t01-review.html'))
  const origins = async (path: string) =>
    Promise.all((await row(page, path).all()).map((one) => one.getAttribute('data-origin')))
  const output = async (name: string) => {
    await tab(page, 'Output').click()
    await tab(page, name).click()
    await page.locator('.file pre', { hasText: name === 'Command' ? 'panelkit import' : 'panel_desc' }).waitFor()
    const text = await shownOutput(page)
    await tab(page, 'Panel').click()
    return text
  }

  const card = page.locator('[data-answer=busFlags]')
  await card.locator('.excerpt canvas').waitFor()
  expect(await card.innerText()).toMatch(/falling edge[\s\S]*<script>alert/)
  await card.getByRole('button', { name: 'page 2', exact: true }).click()
  await page.locator('.highlight').waitFor()
  expect(await origins('busFlags')).toEqual(['inferred', 'inferred'])
  expect(await output('Kernel entry')).toContain('FIXME: an assistant')
  expect(await output('Command')).toContain("'inferred.busFlags=an assistant")

  const buttons = page.getByRole('button', { name: /^Confirm the answer/ })
  // The name, the bus flags, the sync polarity and the power sequence.
  expect(await buttons.count()).toBe(4)
  for (let left = 4; left > 0; left--) await buttons.first().click()
  expect(await origins('busFlags')).toEqual(['confirmed', 'confirmed'])
  expect(await output('Kernel entry')).not.toContain('FIXME')
  const saved = parse(readFileSync(await saveDescriptor(page), 'utf8'))
  expect(saved.busFlags).toEqual(['PIXDATA_SAMPLE_NEGEDGE', 'DE_HIGH'])
  expect(JSON.stringify(saved.inferred)).not.toContain('assistant')
})

test('OCR reads a table on request, and leaves no cache', { timeout: 600_000 }, async (context) => {
  const home = tempDir()
  const { server } = await serve(await madeUpSheet(await needBrowser(context), { timingAsPicture: true }), {
    HOME: home,
  })
  const mode = /H +800 +210 +20 +26 +1056/
  expect(await server.ask('open', { source: 'sheet.pdf' })).not.toMatch(mode)
  expect(await server.ask('open', { source: 'sheet.pdf', ocr: true })).toMatch(mode)
  expect(readdirSync(home)).toEqual([])
})
