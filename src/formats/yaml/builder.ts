import {MAX_DEPTH, MAX_SIZE, tooDeep, tooLarge} from '../limits'
import type {Problem, Range} from '../text'
import {isNull, itemsOf, type YamlList, type YamlMap, type YamlNode, type YamlPair, type YamlStream} from './tree'

/** What a node comes to once its aliases are expanded. */
interface Extent {
  readonly size: number
  readonly depth: number
}

export interface TreeBuilder {
  list(range: Range, flow: boolean, items: readonly YamlNode[]): YamlList
  map(range: Range, flow: boolean, typed: readonly YamlPair[]): YamlMap
  anchor(name: string, node: YamlNode): void
  alias(name: string, range: Range): YamlNode
  problem(range: Range, message: string, hint: string): void
  finish(documents: readonly YamlNode[]): YamlStream
}

/** Makes nodes as a parser finds them, resolves aliases and merge keys, and holds the result to the limits. */
export function treeBuilder(): TreeBuilder {
  const anchors = new Map<string, {node: YamlNode; extent?: Extent}>()
  const aliasExtents = new Map<Range, Extent>()
  const aliased = new Set<number>()
  const problems: Problem[] = []
  let expanded = 0

  const problem: TreeBuilder['problem'] = ({start, end}, message, hint) => {
    problems.push({start, end, message, hint})
  }

  const extentOf = (node: YamlNode): Extent => {
    const known = node.alias && aliasExtents.get(node.alias)
    if (known) return known
    if (node.kind === 'scalar') return {size: node.text.length + 1, depth: 0}
    let size = 1
    let depth = 0
    const inner = node.kind === 'list' ? node.items : [...node.pairs.values()].flatMap(({key, value}) => [key, value])
    for (const extent of inner.map(extentOf)) {
      size += extent.size
      depth = Math.max(depth, extent.depth)
    }
    return {size, depth: depth + 1}
  }

  return {
    problem,
    list: ({start, end}, flow, items) => ({kind: 'list', start, end, flow, items}),

    map({start, end}, flow, typed) {
      const pairs = new Map<string, YamlPair>()
      let merges: readonly YamlNode[] | undefined
      for (const pair of typed) {
        const {key, value} = pair
        const isMerge = key.text === '<<' && key.style === 'plain'
        if (isMerge ? merges : pairs.has(key.text) && !pairs.get(key.text)?.merged) {
          const hint = isMerge ? 'Merge several anchors with one key: <<: [*a, *b].' : 'Remove one of the two.'
          problem(key, 'This key is already set in the same mapping', hint)
        }
        if (!isMerge) {
          pairs.set(key.text, pair)
          continue
        }
        merges = itemsOf(value)
        for (const source of merges) {
          if (source.kind === 'map') {
            for (const [name, inner] of source.pairs) if (!pairs.has(name)) pairs.set(name, {...inner, merged: true})
          } else problem(key, 'Only mappings can be merged with <<', 'Give << the alias of a mapping.')
        }
      }
      return {kind: 'map', start, end, flow, pairs, firstKey: typed[0]?.key.start ?? start, merges}
    },

    anchor(name, node) {
      anchors.set(name, {node})
    },

    alias(name, range) {
      const anchor = anchors.get(name)
      if (!anchor) {
        const hint = 'Put the anchor above it and outside it, or quote a value that starts with *.'
        problem(range, 'This alias has no anchor before it', hint)
        return {kind: 'scalar', ...range, text: '', style: 'plain'}
      }
      anchor.extent ??= extentOf(anchor.node)
      expanded += anchor.extent.size
      if (expanded > MAX_SIZE) throw tooLarge('aliases', range.start)
      if (anchor.extent.depth >= MAX_DEPTH) throw tooDeep(range.start)
      aliasExtents.set(range, anchor.extent)
      aliased.add(anchor.node.start)
      return {...anchor.node, alias: range}
    },

    finish: (documents) => ({documents: documents.filter((node) => !isNull(node)), problems, aliased}),
  }
}
