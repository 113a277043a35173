// One browser for a test file, and a fresh profile for each page.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core'
import { afterAll, expect, onTestFinished, type TestContext } from 'vitest'
import { runCli, tempDir, tempFile } from '../support/cli.ts'
import { need } from '../support/needs.ts'
import { findChromium, launchChromium } from './browser.js'

let launched: Promise<Browser> | undefined
afterAll(async () => (await launched)?.close())

export function needBrowser(context: TestContext): Promise<Browser> {
  need(context, findChromium() !== undefined, 'chromium is not installed')
  launched ??= launchChromium()
  return launched!
}

/** Polls a value of the page. The wait is long because it only guards against a hang. */
export const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 60_000 })

/**
 * Writes a page with `panelkit review ARGS` and opens it. When the test ends, the page must have raised no error,
 * opened no dialog, and asked for nothing but itself.
 */
export async function openReview(context: TestContext, args: string[], options: BrowserContextOptions = {}) {
  await needBrowser(context)
  const file = join(tempDir(), 'review.html')
  expect(await runCli(['review', ...args, '-o', file])).toMatchObject({ status: 0 })
  return openWrittenPage(context, file, options)
}

export async function openWrittenPage(context: TestContext, file: string, options: BrowserContextOptions = {}) {
  const browser = await needBrowser(context)
  const url = pathToFileURL(file).href
  const profile = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options })
  const page = await profile.newPage()
  page.setDefaultTimeout(30_000)
  const faults: string[] = []
  page.on('pageerror', (error) => faults.push(String(error)))
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
  page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss())
  page.on(
    'request',
    (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
  )
  onTestFinished(async () => {
    await profile.close()
    expect(faults).toEqual([])
  })
  await page.goto(url)
  return { page, faults }
}

export const tab = (page: Page, name: string) => page.getByRole('tab', { name })
export const row = (page: Page, path: string) => page.locator(`.row[data-path="${path}"]`)
export const field = (page: Page, path: string) => page.locator(`.row [data-key="${path}"]`)
export const question = (page: Page, topic: string) => page.locator(`.question[data-topic="${topic}"]`)
export const shownOutput = async (page: Page) => (await page.locator('.file pre').textContent())!

/** Clicks a button, and gives the path of the file that it downloads. */
export async function downloadBy(button: Locator): Promise<string> {
  const [download] = await Promise.all([button.page().waitForEvent('download'), button.click()])
  return tempFile(download.suggestedFilename(), readFileSync(await download.path()))
}

export const saveDescriptor = (page: Page) => downloadBy(page.getByRole('button', { name: 'Save descriptor' }))
