// Changes to a workflow's YAML that keep its comments, its order and the keys that we do not know.
import {
  Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  Scalar,
  stringify,
  visit,
  YAMLSeq,
  type Node,
} from 'yaml'
import type { PaletteCard } from '../../api/generated'
import type { Path } from './slice'
import { unique } from './unique'

const STYLE = { lineWidth: 0, flowCollectionPadding: false }

const parse = (text: string): Document => parseDocument(text, { merge: true })

/** The text's values, or null where it is no YAML mapping. */
export function read(text: string): object | null {
  try {
    const doc = parse(text)
    return doc.errors.length === 0 && isMap(doc.contents) ? (doc.toJS() as object) : null
  } catch {
    return null // an alias without an anchor, or one that expands without bound
  }
}

export const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce(
    (value, key) => (typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[key] : undefined),
    root,
  )

export function listAt(root: unknown, path: Path): unknown[] {
  const value = valueAt(root, path)
  return Array.isArray(value) ? value : []
}

export function keysAt(root: unknown, path: Path): string[] {
  const value = valueAt(root, path)
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.keys(value) : []
}

/** Returns text after change, and what change returned. */
export function edit<T>(text: string, change: (doc: Document) => T): [string, T] {
  const doc = parse(text)
  const targets = new Map<Node, Node | undefined>()
  visit(doc, { Alias: (_, alias) => void targets.set(alias, alias.resolve(doc)) })
  const result = change(doc)
  // An alias whose anchor has gone, or now comes after it, takes the value that it stood for.
  visit(doc, {
    Alias: (_, alias) => (targets.get(alias) && !alias.resolve(doc) ? withoutAnchors(targets.get(alias)!) : undefined),
  })
  return [doc.toString(STYLE), result]
}

function withoutAnchors<T extends Node>(node: T): T {
  const copy = node.clone() as T
  visit(copy, { Value: (_, value) => void delete value.anchor })
  return copy
}

/** Makes the way to path this place's own: what it has through an alias or a merge is copied in. */
function own(doc: Document, path: Path): void {
  for (let depth = 1; depth <= path.length; depth++) {
    const way = path.slice(0, depth)
    const node = doc.getIn(way, true)
    const merged = node === undefined ? valueAt(doc.toJS(), way) : undefined
    if (isAlias(node)) doc.setIn(way, withoutAnchors(node.resolve(doc)!))
    else if (merged !== undefined) doc.setIn(way, doc.createNode(merged))
    else if (isScalar(node) && node.value === null) doc.deleteIn(way)
  }
}

/** Sets a value. Undefined removes the key, and the mapping around it if that is left empty. */
export function setValue(doc: Document, path: Path, value: unknown): void {
  const parentPath = path.slice(0, -1)
  own(doc, parentPath)
  const old = doc.getIn(path, true)
  if (value === undefined) {
    if (old !== undefined) doc.deleteIn(path)
    const parent = doc.getIn(parentPath, true)
    if (isMap(parent) && parent.items.length === 0 && typeof parentPath.at(-1) === 'string')
      setValue(doc, parentPath, undefined)
    return
  }
  const node = doc.createNode(value) as Node
  if (isSeq(node)) node.flow = isSeq(old) ? old.flow : node.items.every(isScalar)
  if (isNode(old))
    Object.assign(
      node,
      { comment: old.comment, commentBefore: old.commentBefore },
      !isAlias(old) && { anchor: old.anchor },
    )
  doc.setIn(path, node)
}

export function renameKey(doc: Document, path: Path, name: string): void {
  own(doc, path)
  const map = doc.getIn(path.slice(0, -1), true)
  if (!isMap(map) || map.has(name)) throw new Error(`There is already one called ${name}.`)
  const pair = map.items.find(({ key }) => String(key) === path.at(-1))!
  pair.key = Object.assign(new Scalar(name), isScalar(pair.key) && { commentBefore: pair.key.commentBefore })
}

function listIn(doc: Document, path: Path): YAMLSeq {
  own(doc, path)
  if (!isSeq(doc.getIn(path, true))) doc.setIn(path, new YAMLSeq())
  const list = doc.getIn(path, true) as YAMLSeq
  if (list.items.length === 0) list.flow = false
  // The parser gives the comment above the first item to the list, but it is to move with the item.
  const [first] = list.items
  if (list.commentBefore && isNode(first)) {
    first.commentBefore = [list.commentBefore, first.commentBefore].filter(Boolean).join('\n')
    list.commentBefore = undefined
  }
  return list
}

/** Takes an item out of its list, and returns it. */
export const removeItem = (doc: Document, path: Path): unknown =>
  listIn(doc, path.slice(0, -1)).items.splice(Number(path.at(-1)), 1)[0]

/** Puts an item into a list, at most at its end, and returns its path. */
export function insertItem(doc: Document, path: Path, item: unknown): Path {
  const list = listIn(doc, path.slice(0, -1))
  const index = Math.min(Number(path.at(-1)), list.items.length)
  list.items.splice(index, 0, isNode(item) ? item : doc.createNode(item))
  return path.with(-1, index)
}

export const moveItem = (doc: Document, from: Path, to: Path): Path => insertItem(doc, to, removeItem(doc, from))

function stepIds(doc: Document): unknown[] {
  return listAt(doc.toJS(), ['stages']).flatMap((stage) =>
    listAt(stage, ['steps']).map((step) => valueAt(step, ['id'])),
  )
}

/** Adds a card after the selection. A step that does not suit the selected stage gets a stage of its own. */
export function addCard(
  doc: Document,
  card: Pick<PaletteCard, 'kind' | 'yaml' | 'display_name' | 'compatible_backends'>,
  selection: Path,
): Path {
  const node = parse(card.yaml).contents
  if (!isMap(node)) throw new Error('This card holds no stage or step.')
  const ids = stepIds(doc)
  const steps = card.kind === 'step' ? [node] : ((node.get('steps') as YAMLSeq | undefined)?.items ?? [])
  for (const step of steps.filter(isCollection)) {
    const id = unique(String(step.get('id')), ids)
    step.set('id', id)
    ids.push(id)
  }
  const [, stage = Infinity, , step = Infinity] = selection as [string?, number?, string?, number?]
  const after = ['stages', stage + 1]
  if (card.kind === 'stage') return insertItem(doc, after, node)

  const backends = card.compatible_backends ?? []
  const backend = valueAt(doc.toJS(), ['stages', stage, 'backend'])
  if (typeof backend === 'string' && (backends.length === 0 || backends.includes(backend))) {
    return insertItem(doc, ['stages', stage, 'steps', step + 1], node)
  }
  const around = insertItem(doc, after, { name: card.display_name, type: 'custom', backend: backends[0] ?? 'python' })
  return insertItem(doc, [...around, 'steps', 0], node)
}

const BLANK_STEP = { id: 'step', name: 'New step', module: 'my-module' }
const BLANK_STAGE = { name: 'New stage', type: 'custom', backend: 'python', steps: [BLANK_STEP] }

export function addBlank(doc: Document, kind: 'stage' | 'step', selection: Path): Path {
  const yaml = stringify(kind === 'stage' ? BLANK_STAGE : BLANK_STEP)
  return addCard(doc, { kind, yaml, display_name: BLANK_STAGE.name, compatible_backends: [] }, selection)
}

/** The file of a palette card that holds the stage or step at path. */
export function cardText(
  text: string,
  path: Path,
  card: { display_name: string; category: string; description: string },
  takenIds: string[],
): string {
  const root = read(text)
  const slug = card.display_name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
  const id = unique(slug || 'card', takenIds, '-')
  const item = valueAt(root, path)
  const content =
    path.length === 2
      ? { stage: item }
      : { compatible_backends: [valueAt(root, [...path.slice(0, 2), 'backend'])], step: item }
  return new Document({ palette_version: 1, id, ...card, ...content }, { aliasDuplicateObjects: false }).toString(STYLE)
}
