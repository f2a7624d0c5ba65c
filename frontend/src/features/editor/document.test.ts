import { expect, test } from 'vitest'
import type { Document } from 'yaml'
import { addCard, cardText, edit, moveItem, read, removeItem, renameKey, setValue, valueAt } from './document'
import { valueOf } from './fields'
import { conflictSettled, editorOpened, editorSlice, fileRead, textChanged, undone } from './slice'

const TEXT = `# Our lab's pipeline
id: lab
site: {room: 12} # not a known key
stages:
  # About the first
  - name: First # short
    backend: python
    steps:
      - id: filter
        params: &shared
          sigma: {type: float, default: 1e-3}
          order: {type: int, default: 2}
  # About the second
  - name: Second
    backend: forge
    steps:
      - id: again
        params: *shared
`
const after = (change: (doc: Document) => unknown, text = TEXT) => edit(text, change)[0]
const params = (stage: number) => ['stages', stage, 'steps', 0, 'params']

test('a change touches nothing else', () => {
  expect(after((doc) => setValue(doc, ['stages', 0, 'name'], 'Start'))).toBe(TEXT.replace('First #', 'Start #'))
  expect(after((doc) => renameKey(doc, [...params(0), 'sigma'], 'width'))).toBe(TEXT.replace('sigma', 'width'))
})

test('a key comes and goes with the mapping around it', () => {
  const added = after((doc) => setValue(doc, ['viewer', 'base_colormap'], 'hot'))
  expect(added).toBe(`${TEXT}viewer:\n  base_colormap: hot\n`)
  expect(after((doc) => setValue(doc, ['viewer', 'base_colormap'], undefined), added)).toBe(TEXT)
})

test('comments move with their stage', () => {
  const plain = TEXT.replace(' &shared', '').replace('*shared', '{}')
  const moved = after((doc) => moveItem(doc, ['stages', 0], ['stages', 1]), plain)
  expect(moved).toMatch(/About the second\n {2}- name: Second[^]*About the first\n {2}- name: First # short/)
  expect(after((doc) => moveItem(doc, ['stages', 1], ['stages', 0]), moved)).toBe(plain)
})

test('a change through an alias leaves the original alone', () => {
  const root = read(after((doc) => setValue(doc, [...params(1), 'order', 'default'], 3)))
  expect([0, 1].map((stage) => valueAt(root, [...params(stage), 'order', 'default']))).toEqual([2, 3])
})

test('an alias keeps its value when its anchor is moved past it or removed', () => {
  for (const change of [
    (doc: Document) => removeItem(doc, ['stages', 0]),
    (doc: Document) => moveItem(doc, ['stages', 0], ['stages', 1]),
  ]) {
    expect(valueAt(read(after(change)), [...params(0), 'order', 'default'])).toBe(2)
  }
})

test('a step card gets a free id, and a stage of its own where the backend does not suit', () => {
  const card = {
    kind: 'step',
    yaml: 'id: filter\nmodule: m\n',
    display_name: 'Filter',
    compatible_backends: ['python'],
  }
  const [within, path] = edit(TEXT, (doc) => addCard(doc, card, ['stages', 0]))
  expect([path, valueAt(read(within), [...path, 'id'])]).toEqual([['stages', 0, 'steps', 1], 'filter_2'])
  const beside = read(after((doc) => addCard(doc, card, ['stages', 1, 'steps', 0])))
  expect(valueAt(beside, ['stages', 2])).toMatchObject({ name: 'Filter', backend: 'python', steps: [{ module: 'm' }] })
})

test('a saved card stands on its own', () => {
  const card = read(
    cardText(TEXT, ['stages', 1, 'steps', 0], { display_name: 'My Step', category: 'Mine', description: '' }, [
      'my-step',
    ]),
  )
  expect(card).toMatchObject({
    id: 'my-step-2',
    compatible_backends: ['forge'],
    step: { params: { sigma: { default: 0.001 } } },
  })
})

test.each(['a: [', '- 1', '', 'a: *none'])('%j cannot be shown as a form', (text) => expect(read(text)).toBeNull())

test.each([
  ['number', ' 0,5 ', 0.5],
  ['number', '1,000', '1,000'],
  ['numbers', '1,2,3', [1, 2, 3]],
  ['numbers', '0,5, 1,5', [0.5, 1.5]],
  ['text', '007', '007'],
  ['labels', 'a: b: c', { a: 'b: c' }],
] as const)('the %s field reads %j as %j', (kind, text, value) => expect(valueOf(kind, text)).toEqual(value))

test("another program's change is followed, but never over unsaved work", () => {
  const { reducer } = editorSlice
  const open = reducer(undefined, editorOpened({ id: 'a', readOnly: false, text: 'one' }))
  expect(reducer(open, fileRead('two'))).toMatchObject({ text: 'two', saved: 'two' })
  const torn = reducer(reducer(open, textChanged({ text: 'mine' })), fileRead('theirs'))
  expect(torn).toMatchObject({ text: 'mine', outside: 'theirs' })
  const taken = reducer(torn, conflictSettled(true))
  expect([taken.text, reducer(taken, undone()).text]).toEqual(['theirs', 'mine'])
})
