// Where a compose file's services have their variables typed, seen through aliases and merge keys.
import {child, pairsOf, type YamlNode, type YamlPair} from '../yaml/tree'
import type {ComposeEntry} from './entries'
import type {ComposeFile} from './file'

export type BlockKey = 'args' | 'environment'

export const BLOCK_KEYS: readonly BlockKey[] = ['args', 'environment']

/** One service's `environment` or `build.args` in one file, be it there or not. */
export interface Site {
  readonly service: string
  readonly key: BlockKey
  /** The service's pair, then those of `build` and of the block, as far as they exist. */
  readonly path: readonly [YamlPair, ...YamlPair[]]
  readonly block?: YamlNode
  readonly entries: ReadonlyMap<string, ComposeEntry>
}

export function keysTo(key: BlockKey): string[] {
  return key === 'args' ? ['build', 'args'] : [key]
}

export function sitesIn({yaml, blocks}: ComposeFile): Site[] {
  const services = yaml.documents.flatMap((root) => [...pairsOf(child(root, 'services'))])
  return services.flatMap((service) =>
    BLOCK_KEYS.map((key): Site => {
      const path: [YamlPair, ...YamlPair[]] = [service]
      for (const step of keysTo(key)) {
        const {value} = path.at(-1) ?? service
        const pair = value.kind === 'map' ? value.pairs.get(step) : undefined
        if (!pair) break
        path.push(pair)
      }
      const block = path[keysTo(key).length]?.value
      const entries = new Map((block && blocks.get(block.start))?.map((entry) => [entry.name, entry]))
      return {service: service.key.text, key, path, block, entries}
    }),
  )
}

/** A node, and every mapping that it merges. */
export function withMerged(node: YamlNode | undefined): YamlNode[] {
  const found = new Map(node && [[node.start, node]])
  for (const one of found.values())
    for (const source of (one.kind === 'map' && one.merges) || []) found.set(source.start, source)
  return [...found.values()]
}

export function draws(node: YamlNode | undefined, source: YamlNode): boolean {
  return withMerged(node).some(({start}) => start === source.start)
}

/** Where the lists and mappings start that Compose reads as something other than variables, such as labels. */
export function otherUses({yaml}: ComposeFile, sites: readonly Site[]): Set<number> {
  const blockKeys = new Set(sites.map(({path, key}) => path[keysTo(key).length]?.key))
  const starts = new Set<number>()
  const visit = (node: YamlNode): void => {
    if (node.kind === 'scalar') return
    for (const {start} of withMerged(node)) starts.add(start)
    if (node.kind === 'list') node.items.forEach(visit)
    for (const {key, value} of pairsOf(node)) if (!blockKeys.has(key) && !key.text.startsWith('x-')) visit(value)
  }
  yaml.documents.forEach(visit)
  return starts
}
