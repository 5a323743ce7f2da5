// The keys of a YAML-like text, nested by their indentation. Unlike a YAML reader it takes any text, so it also serves
// for Helm's templates, and it keeps a key that two branches of a template both have.
import {MAX_DEPTH} from '../limits'
import {linesOf, skip, type Line, type Range} from '../text'
import {readPlainYaml} from '../yaml/plain-reader'
import {child, contentRange, type YamlNode} from '../yaml/tree'

export interface Word extends Range {
  readonly text: string
}

export interface Entry {
  /** `-` for the item of a list. */
  readonly key: Word
  /** As typed, without quotes around it, and with the further lines of a block. */
  value: Word
  readonly children: Entry[]
}

const KEY = /(["']?)([\w./-]+)\1 *:(?: +|$)/y
const DASH = /-(?: +|$)/y
const SPACES = /[ \t]*/y
const ANCHOR = /&[\w-]+ */y
const MAX_FLOW = 500

const wordAt = (start: number, text: string): Word => ({start, end: start + text.length, text})
const entryAt = (key: Word): Entry => ({key, value: wordAt(key.end, ''), children: []})

/** One entry for each document. */
export function outlineOf(text: string): Entry[] {
  const documents: Entry[] = []
  let open: {entry: Entry; column: number}[] = []
  const add = (key: Word, column: number): Entry => {
    while ((open.at(-1)?.column ?? -1) >= column || open.length > MAX_DEPTH) open.pop()
    const entry = entryAt(key)
    open.at(-1)?.entry.children.push(entry)
    open.push({entry, column})
    return entry
  }
  for (const line of linesOf(text)) {
    if (open.length === 0 || line.text.startsWith('---')) {
      open = []
      documents.push(add(wordAt(line.start, ''), -0.5))
    }
    const column = skip(SPACES, line.text, 0)
    const last = open.at(-1)
    if (!last || column === line.text.length) continue
    const {value} = last.entry
    if (value.text !== '' && column > last.column && last.entry.children.length === 0)
      last.entry.value = wordAt(value.start, text.slice(value.start, line.start + line.text.length))
    else if (line.text[column] !== '#') addLine(line, column, add)
  }
  return documents
}

function addLine({text, start}: Line, from: number, add: (key: Word, column: number) => Entry): void {
  let at = from
  let entry: Entry | undefined
  // A list may stand in the column of its key, and is still inside it.
  for (let end = skip(DASH, text, at); end > at; at = end, end = skip(DASH, text, at))
    entry = add(wordAt(start + at, '-'), at + 0.5)
  KEY.lastIndex = at
  const [whole, quote = '', key = ''] = KEY.exec(text) ?? []
  if (whole) entry = add(wordAt(start + at + quote.length, key), at)
  if (!entry) return
  at = skip(ANCHOR, text, at + (whole?.length ?? 0))
  entry.value = valueOf(text.slice(at), start + at)
  if (/^\[? *\{(?!\{)/.test(text.slice(at, at + 8)) && text.length < MAX_FLOW)
    fill(entry, child(readPlainYaml(`k: ${text.slice(at)}`)?.documents[0], 'k'), start + at - 'k: '.length)
}

function valueOf(rest: string, start: number): Word {
  const quoted = /^(?:"([^"]*)"|'([^']*)') *(?:#|$)/.exec(rest)
  if (quoted) return wordAt(start + 1, quoted[1] ?? quoted[2] ?? '')
  const comment = rest.search(/(?:^| )#/)
  return wordAt(start, (comment < 0 ? rest : rest.slice(0, comment)).trimEnd())
}

/** From a collection in brackets. */
function fill(entry: Entry, node: YamlNode | undefined, offset: number): void {
  const add = (key: Word, value: YamlNode): void => {
    const inner = entryAt(key)
    entry.children.push(inner)
    fill(inner, value, offset)
  }
  if (node?.kind === 'scalar') entry.value = wordAt(offset + contentRange(node).start, node.text)
  if (node?.kind === 'list') for (const item of node.items) add(wordAt(offset + item.start, '-'), item)
  if (node?.kind === 'map')
    for (const {key, value} of node.pairs.values()) add(wordAt(offset + contentRange(key).start, key.text), value)
}

export function entryOf(entry: Entry | undefined, ...keys: string[]): Entry | undefined {
  return keys.reduce((outer, key) => outer?.children.find((one) => one.key.text === key), entry)
}

export function childrenOf(entry: Entry | undefined, ...keys: string[]): Entry[] {
  return entryOf(entry, ...keys)?.children ?? []
}

/** Every entry below one, each with the entry that it is in. */
export function entriesBelow(parent: Entry, found: [Entry, Entry][] = []): [entry: Entry, parent: Entry][] {
  for (const entry of parent.children) {
    found.push([entry, parent])
    entriesBelow(entry, found)
  }
  return found
}

export function isName({text}: Word): boolean {
  return /^[A-Za-z_]\w*$/.test(text)
}

export function isInCapitals({text}: Word): boolean {
  return /^[A-Z][A-Z\d_]+$/.test(text)
}

/** The group of each match of a global pattern. Nothing but punctuation may follow the group in a match. */
export function wordsIn({text, start}: Pick<Word, 'text' | 'start'>, pattern: RegExp): Word[] {
  return [...text.matchAll(pattern)].map(({0: whole, 1: name = '', index}) =>
    wordAt(start + index + whole.lastIndexOf(name), name),
  )
}
