import type {Problem, Range} from '../text'

interface Located extends Range {
  /** A local tag, such as `!reset`. */
  readonly tag?: string
  /** Set on the stand-in for an alias: where the `*name` is. Its range and content are the anchored node's. */
  readonly alias?: Range
}

export interface YamlScalar extends Located {
  readonly kind: 'scalar'
  /** The text after YAML's quoting and folding, before any conversion to a number or a boolean. */
  readonly text: string
  readonly style: 'plain' | 'single' | 'double' | 'block'
}

export interface YamlList extends Located {
  readonly kind: 'list'
  readonly flow: boolean
  readonly items: readonly YamlNode[]
}

export interface YamlMap extends Located {
  readonly kind: 'map'
  readonly flow: boolean
  /** With merge keys applied. */
  readonly pairs: ReadonlyMap<string, YamlPair>
  /** The mappings that its `<<` names. */
  readonly merges?: readonly YamlNode[]
  /** Where the first key is typed, be it `<<`. */
  readonly firstKey: number
}

export interface YamlPair {
  readonly key: YamlScalar
  readonly value: YamlNode
  /** It comes from a `<<` key. */
  readonly merged?: boolean
}

export type YamlNode = YamlScalar | YamlList | YamlMap

export interface YamlStream {
  /** The documents that are not empty. */
  readonly documents: readonly YamlNode[]
  readonly problems: readonly Problem[]
  /** Where the nodes start that an alias refers to. */
  readonly aliased: ReadonlySet<number>
}

export function child(node: YamlNode | undefined, key: string): YamlNode | undefined {
  return node?.kind === 'map' ? node.pairs.get(key)?.value : undefined
}

export function pairsOf(node: YamlNode | undefined): Iterable<YamlPair> {
  return node?.kind === 'map' ? node.pairs.values() : []
}

/** A list's items, or a lone node as a list of one. */
export function itemsOf(node: YamlNode | undefined): readonly YamlNode[] {
  return node === undefined || isNull(node) ? [] : node.kind === 'list' ? node.items : [node]
}

export function scalarsOf(node: YamlNode | undefined): YamlScalar[] {
  return itemsOf(node).filter((item) => item.kind === 'scalar')
}

export function textOf(node: YamlNode | undefined): string | undefined {
  return node?.kind === 'scalar' ? node.text : undefined
}

export function isNull(node: YamlNode): boolean {
  return (
    node.kind === 'scalar' &&
    node.style === 'plain' &&
    node.text.length < 5 &&
    /^(?:|~|null|Null|NULL)$/.test(node.text)
  )
}

/** Where a scalar's text stands in the file, inside its quotes, cut to `length`. */
export function contentRange(scalar: YamlScalar, length = scalar.text.length): Range {
  const start = scalar.start + (scalar.style === 'single' || scalar.style === 'double' ? 1 : 0)
  return {start, end: Math.min(start + length, scalar.end)}
}
