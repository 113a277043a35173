import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../support/needs.ts'

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
]

export const read = (page: string) => readFileSync(join(ROOT, page), 'utf8')

export const blocksOf = (page: string) =>
  [...read(page).matchAll(/^```(\w*)\n([\s\S]*?)^```/gm)].map(([, language, text]) => ({
    language: language!,
    text: text!,
  }))

export const commandsOf = (block: string): string[] =>
  block
    .replaceAll('\\\n', ' ')
    .split('\n')
    .flatMap((line) => /^(?:\$ )?(?:npm ci && npx )?(panelkit .*)/.exec(line)?.[1] ?? [])

export const commandsIn = (page: string, language: string): string[] =>
  blocksOf(page).flatMap((block) => (block.language === language ? commandsOf(block.text) : []))
