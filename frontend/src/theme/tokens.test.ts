import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

const root = new URL('..', import.meta.url)
const read = (name: string) => readFileSync(new URL(name, root), 'utf8')
const sources = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter(
  (name) => /\.(css|tsx?)$/.test(name) && !/tokens\./.test(name),
)
const tokens = [...new Set(read('theme/tokens.css').match(/--[\w-]+(?=:)/g))]

test('there are 38 tokens', () => expect(tokens).toHaveLength(38))

test('no other file names a colour', () => {
  expect(sources.length).toBeGreaterThan(50)
  expect(sources.filter((name) => /#[0-9a-f]{3,8}\b|\b(rgb|hsl|oklch)a?\(|: (white|black);/i.test(read(name)))).toEqual(
    [],
  )
})
