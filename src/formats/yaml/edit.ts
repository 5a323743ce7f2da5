// Changes to a YAML text that touch nothing but the place meant, which printing a document again cannot promise.
import {lineEnd, lineStart, skip, withLineEndsOf, type Range} from '../text'
import {isNull, type YamlList, type YamlMap, type YamlNode, type YamlPair, type YamlScalar} from './tree'
import {writeScalar} from './write'

export interface Edit extends Range {
  readonly text: string
}

/** A variable's entry: `NAME=value` in a list, `NAME: value` in a map. */
export interface NewEntry {
  readonly name: string
  readonly value?: string
}

type Style = YamlScalar['style']

/** Edits at one place keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = ''
  let at = 0
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    // In a file of mixed line ends, the line that is edited keeps its own.
    const own = text.includes('\n', edit.start) ? text.slice(edit.start, lineEnd(text, edit.start) + 1) : text
    result += text.slice(at, edit.start) + withLineEndsOf(own, edit.text)
    at = edit.end
  }
  return result + text.slice(at)
}

function listItem({name, value}: NewEntry, style: Style, flow: boolean): string {
  return writeScalar(value === undefined ? name : `${name}=${value}`, style, flow)
}

function mapPair({name, value}: NewEntry, style: Style, flow: boolean): string {
  const key = writeScalar(name, 'plain', flow)
  return value === undefined ? `${key}:${flow ? ' null' : ''}` : `${key}: ${writeScalar(value, style, flow)}`
}

/** A block scalar's range takes in the line ends after it. */
function trimmedEnd(text: string, {start, end}: Range): number {
  let at = end
  while (at > start && /\s/.test(text.charAt(at - 1))) at--
  return at
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset)
}

/** Adds lines after the one on which a node ends. Blank lines that a `|+` scalar keeps stay with it. */
export function linesAfter(text: string, end: number, lines: readonly string[]): Edit {
  const lineBreak = lineEnd(text, text[end - 1] === '\n' ? end - 1 : end)
  const at = text[lineBreak - 1] === '\r' ? lineBreak - 1 : lineBreak
  return {start: at, end: at, text: lines.map((line) => `\n${line}`).join('')}
}

export function replaceEntry(text: string, block: YamlNode, old: YamlScalar | YamlPair, entry: NewEntry): Edit {
  const flow = block.kind !== 'scalar' && block.flow
  const {alias} = 'key' in old ? old.value : old
  if (alias) {
    const stand: YamlScalar = {kind: 'scalar', ...alias, text: '*', style: 'plain'}
    return replaceEntry(text, block, 'key' in old ? {...old, value: stand} : stand, entry)
  }
  if (!('key' in old)) {
    const fresh = listItem(entry, old.style, flow) + headerComment(text, old)
    return {start: old.start, end: trimmedEnd(text, old), text: fresh}
  }
  const {key, value} = old
  const style = value.kind === 'scalar' ? value.style : 'plain'
  const fresh = entry.value === undefined ? (flow ? 'null' : '') : writeScalar(entry.value, style, flow)
  const afterColon = key.end + (/^[ \t]*:/.exec(text.slice(key.end, key.end + 200))?.[0].length ?? 0)
  if (value.start === value.end)
    return {start: afterColon, end: afterColon, text: `${afterColon === key.end ? ':' : ''} ${fresh}`}
  // Comments may stand between the colon and a value on a later line.
  const start = fresh === '' ? afterColon + text.slice(afterColon, value.start).trimEnd().length : value.start
  return {start, end: trimmedEnd(text, value), text: fresh + headerComment(text, value)}
}

/** The comment after a block scalar's `|` or `>`, with the space before it. */
function headerComment(text: string, node: YamlNode): string {
  if (node.kind !== 'scalar' || node.style !== 'block') return ''
  return /^\S+([ \t]+#[^\r\n]*)/.exec(text.slice(node.start, node.end))?.[1] ?? ''
}

/** New entries are quoted as the block's own are, if those all agree. */
function styleOf(nodes: readonly YamlNode[]): Style {
  const styles = new Set(
    nodes.filter((node) => !isNull(node)).map((node) => (node.kind === 'scalar' ? node.style : 'plain')),
  )
  const [only = 'plain'] = styles
  return styles.size === 1 ? only : 'plain'
}

function ownPairs(map: YamlMap): YamlPair[] {
  return [...map.pairs.values()].filter(({merged}) => !merged)
}

function intoFlow(text: string, block: YamlList | YamlMap, items: readonly string[]): Edit {
  const own = block.kind === 'list' ? block.items : ownPairs(block).map(({value}) => value)
  const end = own.reduce((last, node) => Math.max(last, (node.alias ?? node).end), 0)
  const at = end > 0 || block.kind === 'list' || !block.merges ? end : block.end - 1
  if (at > 0 && (end > 0 || !text.slice(0, at).trimEnd().endsWith(',')))
    return {start: at, end: at, text: items.map((item) => `, ${item}`).join('')}
  const isEmpty = text.slice(block.start + 1, block.end - 1).trim() === ''
  return {start: block.start + 1, end: block.start + 1, text: items.join(', ') + (isEmpty ? '' : ', ')}
}

export function appendEntries(text: string, block: YamlNode, entries: readonly NewEntry[]): Edit {
  if (block.kind === 'scalar') throw new TypeError('A scalar holds no entries')
  const style = styleOf(block.kind === 'list' ? block.items : ownPairs(block).map(({value}) => value))
  const items = entries.map((entry) => (block.kind === 'list' ? listItem : mapPair)(entry, style, block.flow))
  if (block.flow) return intoFlow(text, block, items)
  const indent = ' '.repeat(columnOf(text, block.kind === 'map' ? block.firstKey : block.start))
  const dash = block.kind === 'list' ? (/^- +/.exec(text.slice(block.start, block.start + 9))?.[0] ?? '- ') : ''
  return linesAfter(
    text,
    block.end,
    items.map((item) => indent + dash + item),
  )
}

/** Gives `owner` a block under `key`, which is absent or has nothing under it. */
export function addBlock(
  text: string,
  owner: YamlPair,
  key: string,
  entries: readonly NewEntry[],
  asMap: boolean,
): Edit {
  const items = (flow: boolean): string[] => entries.map((entry) => (asMap ? mapPair : listItem)(entry, 'plain', flow))
  const lines = items(false).map((item) => (asMap ? item : `- ${item}`))
  return addLines(text, owner, key, lines, asMap ? `{${items(true).join(', ')}}` : `[${items(true).join(', ')}]`)
}

/** The same for any value. @param inFlow The value on one line, for a flow mapping or where it has no lines. */
export function addLines(text: string, owner: YamlPair, key: string, body: readonly string[], inFlow: string): Edit {
  const map = owner.value.kind === 'map' ? owner.value : undefined
  const pair = map?.pairs.get(key)
  const empty = pair?.merged ? undefined : pair?.value
  if (map?.flow)
    return empty ? {start: empty.start, end: empty.end, text: ` ${inFlow}`} : intoFlow(text, map, [`${key}: ${inFlow}`])

  const outer = columnOf(text, owner.key.start)
  const inner = map ? columnOf(text, map.firstKey) : outer + 2
  const lines = body.map((line) => ' '.repeat(inner + (inner - outer)) + line)
  const last = empty ?? owner.value
  const head = `${' '.repeat(inner)}${key}:${body.length === 0 ? ` ${inFlow}` : ''}`
  const edit = linesAfter(text, last.end, empty ? lines : [head, ...lines])
  // A typed `null` or `~` makes way.
  if (last.kind !== 'scalar' || last.text === '') return edit
  return {start: last.start - 1, end: edit.end, text: text.slice(last.end, edit.start) + edit.text}
}

/** Removes items or pairs, each with its lines. Of a flow collection only the first goes, with its comma. */
export function removeFrom(text: string, block: YamlList | YamlMap, members: readonly (YamlNode | YamlPair)[]): Edit[] {
  const ranges = members.map((member): Range => {
    const [head, tail] = 'key' in member ? [member.key, member.value] : [member.alias ?? member, member]
    return {start: head.start, end: Math.max(head.end, trimmedEnd(text, tail.alias ?? tail))}
  })
  if (block.flow) {
    return ranges.slice(0, 1).map(({start, end}) => {
      const next = skip(/\s*,[ \t]*/y, text, end)
      return {start: next > end ? start : text.slice(0, start).replace(/,[ \t]*$/, '').length, end: next, text: ''}
    })
  }
  return ranges.map(({start, end}) => ({
    start: lineStart(text, start),
    end: Math.min(lineEnd(text, end) + 1, text.length),
    text: '',
  }))
}
