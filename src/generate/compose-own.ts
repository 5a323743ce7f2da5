// Edits that reach one service alone, however it shares its block with others.
import type {ComposeEntry} from '../formats/compose/entries'
import type {ComposeFile} from '../formats/compose/file'
import {draws, keysTo, withMerged, type Site} from '../formats/compose/sites'
import {addBlock, appendEntries, removeFrom, type Edit, type NewEntry} from '../formats/yaml/edit'
import {addPair, holding, replaceValue, splitAnchor, standIn} from '../formats/yaml/sharing'
import {child, isNull, type YamlNode, type YamlPair} from '../formats/yaml/tree'
import {relative} from '../paths'
import type {Job} from './target'

export interface Draft {
  readonly job: Job
  readonly compose: ComposeFile
  readonly sites: readonly Site[]
  readonly otherUses: ReadonlySet<number>
}

/** The first step on the way to the block that is typed somewhere else, or -1. */
function borrowedStep({path}: Site): number {
  return path.findIndex(({value, merged}, index) => value.alias !== undefined || (merged === true && index > 0))
}

export function isBorrowed(site: Site): boolean {
  return borrowedStep(site) >= 0
}

/** Adds the entries if the site's block is all its own, and else takes one step towards that. */
export function addOwn(draft: Draft, site: Site, entries: readonly NewEntry[]): Edit[] {
  if (isBorrowed(site)) return takeOver(draft, site)
  const {job, compose} = draft
  const {text} = compose.file
  const {block, path, key} = site
  const last = path.at(-1) as YamlPair
  const others = dependents(draft, site)
  // An alias of a mapping can stay as it is: the anchor moves out of the way.
  const canStay = (other: Site): boolean =>
    block?.kind === 'map' && [-1, keysTo(other.key).length].includes(borrowedStep(other)) && !other.path.at(-1)?.merged
  const inTheWay = others.filter((other) => !canStay(other))
  if (inTheWay.length > 0) return inTheWay.flatMap((other) => detach(draft, other))
  if (block && (others.length > 0 || draft.otherUses.has(block.start))) return splitAnchor(text, last)

  if (entries.length === 0) return []
  if (block && !isNull(block)) return [appendEntries(text, block, entries)]
  const owner = path[keysTo(key).length - 1]
  if (!owner) return [addPair(text, last, 'build', {flow: '{}', lines: ['args:']})]
  if (owner.value.kind === 'scalar' && !isNull(owner.value))
    return replaceValue(text, path[0], owner, holding(text, 'context', owner.value))
  const isMap = job.spec.style ? job.spec.style === 'map' : [...compose.blocks.values()].flat()[0]?.pair !== undefined
  return [addBlock(text, owner, key, entries, isMap)]
}

export function dependents({sites}: Draft, site: Site): Site[] {
  return sites.filter((other) => other !== site && dependsOn(other, site))
}

/** Whether an entry that is added to `site` would show up in `other`. */
function dependsOn(other: Site, site: Site): boolean {
  if (site.block) return draws(other.block, site.block)
  const {value} = site.path.at(-1) as YamlPair
  return other.key === site.key && other.path.length === site.path.length && draws(other.path.at(-1)?.value, value)
}

/** Keeps a site as it is, whatever is added to the one that it draws on. */
function detach(draft: Draft, site: Site): Edit[] {
  if (isBorrowed(site)) return takeOver(draft, site)
  const key = keysTo(site.key)[site.path.length - 1]
  // An empty `build` would be one more build.
  return key === site.key
    ? [addPair(draft.compose.file.text, site.path.at(-1) as YamlPair, key, {flow: '{}', lines: []})]
    : []
}

function takeOver({job, compose}: Draft, site: Site): Edit[] {
  const {text, path: file} = compose.file
  const index = borrowedStep(site)
  const [parent, pair] = [site.path[index - 1], site.path[index] as YamlPair]
  const {key, value} = pair
  const source = withMerged(parent?.value).find(
    (map) => map.kind === 'map' && map.pairs.get(key.text)?.key === key && !map.pairs.get(key.text)?.merged,
  )
  const prefix = source?.alias ? text.slice(source.alias.start + 1, source.alias.end) : 'shared'
  const {body, edits} =
    value.kind === 'scalar' && key.text === 'build'
      ? {body: holding(text, 'context', value), edits: []}
      : standIn(text, pair, `${prefix}-${key.text}`)
  if (value.kind === 'list')
    job.note(
      `YAML cannot merge lists, so ${site.service} in ${relative(job.cwd, file)} now has its own copy of the ${site.key} that it shared.`,
    )
  return parent && pair.merged
    ? [...edits, addPair(text, parent, key.text, body)]
    : replaceValue(text, parent, pair, body)
}

/** Removes entries from the block in which they are typed, and the block with them if nothing needs it. */
export function dropEntries({compose}: Draft, site: Site, block: YamlNode, entries: readonly ComposeEntry[]): Edit[] {
  if (block.kind === 'scalar') return []
  const {text} = compose.file
  const edits = removeFrom(
    text,
    block,
    entries.map(({pair, scalar}) => pair ?? scalar),
  )
  const size = block.kind === 'list' ? block.items.length : block.pairs.size + (block.merges?.length ?? 0)
  if (size > entries.length) return edits

  const [owner, pair] = site.path.slice(-2) as [YamlPair, YamlPair]
  const isOwn = !isBorrowed(site) && pair.value.start === block.start && !compose.yaml.aliased.has(block.start)
  const hidesAnother = withMerged(owner.value)
    .slice(1)
    .some((source) => child(source, site.key))
  if (isOwn && !block.tag && !hidesAnother && owner.value.kind === 'map' && owner.value.pairs.size > 1) {
    return block.flow ? removeFrom(text, owner.value, [pair]) : [...removeFrom(text, owner.value, [pair.key]), ...edits]
  }
  if (block.flow) return edits
  // Compose rejects a key with nothing under it.
  const empty = block.kind === 'list' ? '[]' : '{}'
  const [first, ...rest] = edits.toSorted((a, b) => a.start - b.start) as [Edit, ...Edit[]]
  return [{start: block.start, end: first.end, text: empty + (text[first.end - 1] === '\n' ? '\n' : '')}, ...rest]
}
