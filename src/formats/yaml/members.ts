// Adds a member to a list or a mapping, or takes one out, in the style of its neighbours: block, flow or JSON.
import {lineEnd, lineStart, skip, type Range} from '../text'
import {contentEnd, cutLines, insertLines, startWithComments} from '../whole-lines'
import {isNull, type YamlList, type YamlMap, type YamlNode, type YamlPair} from './tree'
import {writeScalar} from './write'

export type Data = string | number | boolean | readonly Data[] | {readonly [key: string]: Data}
export type Collection = YamlList | YamlMap

const isList = (data: Data): data is readonly Data[] => Array.isArray(data)
const isJson = (text: string): boolean => /^\s*\{\s*["}]/.test(text)
const typedRange = (node: YamlNode): Range => node.alias ?? node

/** The number or boolean that is typed just like this text, or else the text. */
export function plainData(text: string): Data {
  if (text === 'true' || text === 'false') return text === 'true'
  return /^-?[\d.]+$/.test(text) && String(Number(text)) === text ? Number(text) : text
}

export function dataOf(node: YamlNode): Data {
  if (node.kind === 'scalar') return node.style === 'plain' ? plainData(node.text) : node.text
  if (node.kind === 'list') return node.items.map(dataOf)
  const pairs = [...node.pairs].filter(([, {value}]) => !isNull(value))
  return Object.fromEntries(pairs.map(([key, {value}]) => [key, dataOf(value)]))
}

function inline(data: Data, json: boolean, inFlow = true): string {
  if (typeof data === 'string' && !json) return writeScalar(data, 'plain', inFlow)
  if (typeof data !== 'object') return JSON.stringify(data)
  if (isList(data)) return `[${data.map((item) => inline(item, json)).join(', ')}]`
  const pairs = Object.entries(data).map(([key, value]) => `${inline(key, json)}: ${inline(value, json)}`)
  return `{${pairs.join(', ')}}`
}

/** A mapping as a block. Lists of scalars stay on one line. */
export function blockLines(data: Data): string[] {
  if (typeof data !== 'object' || isList(data)) return [inline(data, false, false)]
  return Object.entries(data).flatMap(([name, value]) => {
    const key = inline(name, false, false)
    if (typeof value !== 'object' || (isList(value) && value.every((item) => typeof item !== 'object')))
      return `${key}: ${inline(value, false, false)}`
    const inner = isList(value) ? value.flatMap((item) => dashed(blockLines(item), '- ')) : blockLines(value)
    return [`${key}:`, ...inner.map((line) => `  ${line}`)]
  })
}

function dashed(lines: readonly string[], dash: string): string[] {
  return lines.map((line, index) => (index === 0 ? dash : ' '.repeat(dash.length)) + line)
}

function ownMembers(block: Collection): (YamlNode | YamlPair)[] {
  return block.kind === 'list' ? [...block.items] : [...block.pairs.values()].filter(({merged}) => !merged)
}

function rangeOf(text: string, member: YamlNode | YamlPair): Range {
  const {start} = 'key' in member ? member.key : typedRange(member)
  const {end} = typedRange('key' in member ? member.value : member)
  return {start, end: start + text.slice(start, end).trimEnd().length}
}

/** For a member of a flow collection that has its lines to itself. */
function ownLines(text: string, {start, end}: Range): {indent: string; hasComma: boolean} | undefined {
  const indent = text.slice(lineStart(text, start), start)
  const rest = /^\s*(,?)\s*(?:#.*)?$/.exec(text.slice(end, contentEnd(text, end)))
  return rest && indent.trim() === '' ? {indent, hasComma: rest[1] === ','} : undefined
}

function splice(text: string, start: number, end: number, fresh = ''): string {
  return text.slice(0, start) + fresh + text.slice(end)
}

/** @param data For a mapping, an object with the one new key. */
export function withMember(text: string, block: Collection, data: Data): string {
  if (block.flow) return withFlowMember(text, block, data)
  const last = ownMembers(block).at(-1)
  const model = last && 'key' in last ? last.value : last
  const isFlow = model?.kind === 'map' && model.flow
  const first = block.kind === 'map' ? block.firstKey : block.start
  const indent = ' '.repeat(first - lineStart(text, first))
  const dash = /^- +/.exec(text.slice(first, first + 9))?.[0] ?? '- '
  const asMap = isFlow ? [inline(data, false).slice(1, -1)] : blockLines(data)
  const lines = block.kind === 'map' ? asMap : dashed(isFlow ? [inline(data, false)] : blockLines(data), dash)
  const end = text[block.end - 1] === '\n' ? block.end - 1 : block.end
  return insertLines(
    text,
    end,
    lines.map((line) => indent + line),
  )
}

function withFlowMember(text: string, block: Collection, data: Data): string {
  const json = isJson(text)
  const item = block.kind === 'map' ? inline(data, json).slice(1, -1) : inline(data, json)
  const member = ownMembers(block).at(-1)
  if (!member) {
    const isEmpty = block.kind === 'list' || block.pairs.size === 0
    return splice(text, block.start + 1, block.start + 1, isEmpty ? item : `${item}, `)
  }
  const last = rangeOf(text, member)
  const own = ownLines(text, last)
  if (!own) return splice(text, last.end, last.end, `, ${item}`)
  const step = /\n([ \t]+)/.exec(text.slice(last.start, last.end))?.[1]?.slice(own.indent.length)
  const typed = json && step && block.kind === 'list' ? JSON.stringify(data, undefined, step) : item
  const lines = `${typed}${own.hasComma ? ',' : ''}`.split('\n').map((line) => own.indent + line)
  return splice(insertLines(text, last.end, lines), last.end, last.end, own.hasComma ? '' : ',')
}

/** Gives a key whose value is empty, `null` or a lone scalar another value. */
export function withValue(text: string, {key, value}: YamlPair, data: Data): string {
  const colon = text.indexOf(':', key.end) + 1
  const end = value.start === value.end ? colon : typedRange(value).end
  return splice(text, colon, end, ` ${inline(data, isJson(text))}`)
}

/** Whether a block would be left with nothing under its key. */
export function isOnlyMember(block: Collection): boolean {
  return ownMembers(block).length === 1 && !(block.kind === 'map' && block.merges?.length)
}

export function withoutMember(text: string, block: Collection, member: YamlNode | YamlPair): string {
  const range = rangeOf(text, member)
  if (block.flow) return withoutFlowMember(text, block, range)
  const start = block.kind === 'list' ? dashBefore(text, range.start) : range.start
  return cutLines(text, {start: startWithComments(text, {...range, start}), end: range.end})
}

/** An item may start on a line below its dash. */
function dashBefore(text: string, offset: number): number {
  let start = lineStart(text, offset)
  while (start > 0 && !/^ *-(?:\s|$)/.test(text.slice(start, lineEnd(text, start)))) start = lineStart(text, start - 1)
  return start
}

function withoutFlowMember(text: string, block: Collection, range: Range): string {
  const ranges = ownMembers(block).map((member) => rangeOf(text, member))
  const before = ranges.findLast(({end}) => end <= range.start)
  const after = ranges.find(({start}) => start >= range.end)
  const own = ownLines(text, range)
  if (own) {
    const cut = cutLines(text, range)
    const comma = before && !own.hasComma && !after ? text.indexOf(',', before.end) : -1
    return comma < 0 ? cut : splice(cut, comma, comma + 1)
  }
  if (before) return splice(text, before.end, range.end)
  return splice(text, range.start, skip(/\s*,[ \t]*/y, text, range.end))
}
