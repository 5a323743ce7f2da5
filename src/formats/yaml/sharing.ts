// Edits that keep what a YAML text means, and give a place keys of its own where it had only shared ones.
import {lineEnd, linesOf, lineStart, skip} from '../text'
import {addLines, columnOf, linesAfter, type Edit} from './edit'
import {pairsOf, type YamlNode, type YamlPair, type YamlScalar} from './tree'
import {writeScalar} from './write'

/** A value in both of YAML's layouts. */
export interface Body {
  readonly flow: string
  readonly lines: readonly string[]
}

export function afterColon(text: string, {key}: YamlPair): number {
  return skip(/[ \t]*:/y, text, key.end)
}

/** The name by which a pair's value can be referred to. */
export function anchorOf(text: string, pair: YamlPair): string | undefined {
  const {alias, start} = pair.value
  if (alias) return text.slice(alias.start + 1, alias.end)
  return /&(\S+)/.exec(text.slice(pair.key.end, start).replace(/\s#.*/g, ''))?.[1]
}

/** A mapping is merged, under a new anchor if it has none. A list cannot be, so it is copied. */
export function standIn(text: string, pair: YamlPair, newName: string): {body: Body; edits: Edit[]} {
  const {value} = pair
  if (value.kind === 'list') {
    const items = (flow: boolean): string[] =>
      value.items.flatMap((item) => (item.kind === 'scalar' ? writeScalar(item.text, item.style, flow) : []))
    return {body: {flow: `[${items(true).join(', ')}]`, lines: items(false).map((item) => `- ${item}`)}, edits: []}
  }
  if (value.kind === 'scalar') return {body: {flow: '{}', lines: []}, edits: []}
  const known = anchorOf(text, pair)
  let name = known ?? newName
  for (let count = 2; !known && text.includes(`&${name}`); count++) name = `${newName}-${count}`
  const at = afterColon(text, pair)
  const edits = known ? [] : [{start: at, end: at, text: ` &${name}`}]
  return {body: {flow: `{<<: *${name}}`, lines: [`<<: *${name}`]}, edits}
}

/** A mapping of one key, whose value is a scalar as it was typed. */
export function holding(text: string, key: string, scalar: YamlScalar): Body {
  const typed = scalar.alias && text.slice(scalar.alias.start, scalar.alias.end)
  const pair = (flow: boolean): string => `${key}: ${typed ?? writeScalar(scalar.text, scalar.style, flow)}`
  return {flow: `{${pair(true)}}`, lines: [pair(false)]}
}

/** Puts a body in place of an alias or a scalar. A comment after that stays on its line. */
export function replaceValue(text: string, parent: YamlPair | undefined, pair: YamlPair, body: Body): Edit[] {
  const {start, end} = pair.value.alias ?? pair.value
  const isFlow = parent?.value.kind === 'map' && parent.value.flow
  if (isFlow || body.lines.length === 0) return [{start, end, text: body.flow}]
  const column = columnOf(text, pair.key.start)
  const indent = ' '.repeat(2 * column - (parent ? columnOf(text, parent.key.start) : column - 2))
  const from = text.slice(0, start).trimEnd().length
  return [
    {start: from, end, text: ''},
    linesAfter(
      text,
      end,
      body.lines.map((line) => indent + line),
    ),
  ]
}

/** Gives a mapping a key of its own. */
export function addPair(text: string, owner: YamlPair, key: string, body: Body): Edit {
  return addLines(text, owner, key, body.lines, body.flow)
}

/** Moves an anchored mapping under a `<<`, so that keys can stand beside it which its aliases do not get. */
export function splitAnchor(text: string, pair: YamlPair): Edit[] {
  const {key, value} = pair
  const name = anchorOf(text, pair)
  if (value.kind !== 'map' || name === undefined) return []
  const anchor = text.indexOf(`&${name}`, key.end)
  if (value.flow)
    return [
      {start: anchor, end: anchor, text: '{<<: '},
      {start: value.end, end: value.end, text: '}'},
    ]

  // The `<<` goes between the two depths if there is room, so that no entry's line changes.
  const [outer, inner] = [columnOf(text, key.start), columnOf(text, value.firstKey)]
  const hasRoom = inner - outer > 1
  const merge = `${' '.repeat(hasRoom ? (outer + inner) >> 1 : inner)}<<: &${name}`
  const from = lineStart(text, value.firstKey)
  const moved = hasRoom ? [] : [...linesOf(text.slice(0, lineEnd(text, value.end - 1)), from)]
  return [
    {start: text.slice(0, anchor).trimEnd().length, end: anchor + name.length + 1, text: ''},
    linesAfter(text, anchor + 1, [merge]),
    ...moved.filter((line) => line.text !== '').map(({start}) => ({start, end: start, text: ' '})),
  ]
}

/** Writes a scalar out wherever an alias stands for it. */
export function inlineAliases(text: string, roots: readonly YamlNode[], scalar: YamlScalar): Edit[] {
  const typed = text.slice(scalar.start, scalar.end)
  const visit = (node: YamlNode, flow: boolean): Edit[] => {
    if (node.alias) {
      const isPortable = !typed.includes('\n') && !(flow && scalar.style === 'plain' && /[,[\]{}]/.test(typed))
      const copy = isPortable ? typed : writeScalar(scalar.text, 'double', flow)
      return node.kind === 'scalar' && node.start === scalar.start ? [{...node.alias, text: copy}] : []
    }
    if (node.kind === 'scalar') return []
    const inner = node.kind === 'list' ? node.items : [...pairsOf(node)].map(({value}) => value)
    return inner.flatMap((one) => visit(one, node.flow))
  }
  return roots.flatMap((root) => visit(root, false))
}
