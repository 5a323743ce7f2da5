// Edits one compose file in small steps, and reads it again after each, until every site has what is wanted of it.
// What all users of a shared block want is done in that block. For the rest, a site first gets a block of its own.
import {concat, groupBy, uniqueBy} from '../collections'
import type {ComposeEntry} from '../formats/compose/entries'
import {meansTheSame} from '../formats/compose/equivalence'
import {readComposeFile, type ComposeFile} from '../formats/compose/file'
import {printTemplate, type Template} from '../formats/compose/interpolation'
import {BLOCK_KEYS, draws, otherUses, sitesIn, withMerged, type BlockKey, type Site} from '../formats/compose/sites'
import {LimitExceeded, withinLimits} from '../formats/limits'
import {spanIn} from '../formats/text'
import {appendEntries, applyEdits, replaceEntry, type Edit, type NewEntry} from '../formats/yaml/edit'
import {inlineAliases} from '../formats/yaml/sharing'
import type {YamlNode} from '../formats/yaml/tree'
import {addOwn, dependents, dropEntries, isBorrowed, type Draft} from './compose-own'
import {refuseAt, type Job} from './target'

/** An entry that a service is to have in this file, or to be rid of. */
export interface Want {
  readonly service: string
  readonly key: BlockKey
  readonly name: string
  readonly value?: Template
  readonly isDropped?: boolean
}

interface Open extends Want {
  readonly site: Site
  readonly old?: ComposeEntry
}

/** Far more than the deepest nest of anchors takes. */
const MAX_STEPS = 200

export function editCompose(job: Job, original: ComposeFile, wants: readonly Want[]): ComposeFile {
  let compose = original
  let open: Open[] = []
  for (let count = 0; count < MAX_STEPS; count++) {
    const sites = sitesIn(compose)
    open = openWants(sites, wants)
    if (open.length === 0) return compose
    const edits = nextStep({job, compose, sites, otherUses: otherUses(compose, sites)}, open)
    const file = {
      ...compose.file,
      text: applyEdits(
        compose.file.text,
        uniqueBy(edits, (edit) => JSON.stringify(edit)),
      ),
    }
    const next = withinLimits(() => readComposeFile(file))
    if (edits.length === 0 || next instanceof LimitExceeded || next.problems.length > 0) break
    compose = next
  }
  const {service, name} = open[0] as Open
  const at = sitesIn(original).findLast((site) => site.service === service)?.path[0].key ?? {start: 0, end: 0}
  const cause = `${service} is laid out in a way in which envctl cannot safely edit its entry for ${name}. Edit it by hand.`
  throw refuseAt(job, spanIn(original.file, at), cause)
}

function openWants(sites: readonly Site[], wants: readonly Want[]): Open[] {
  const byName = new Map(sites.map((site) => [`${site.key} ${site.service}`, site]))
  return wants.flatMap((want) => {
    const site = byName.get(`${want.key} ${want.service}`)
    const old = site?.entries.get(want.name)
    const isMet = want.isDropped ? !old : old && meansTheSame(want.name, old.value, want.value)
    return site && !isMet ? [{...want, site, old}] : []
  })
}

function nextStep(draft: Draft, open: readonly Open[]): Edit[] {
  const set = open.filter(({isDropped}) => !isDropped)
  const dropped = open.filter(({isDropped}) => isDropped)
  const steps = [
    () => open.flatMap(({old}) => (old && !old.scalar.alias ? freeValue(draft, old) : [])),
    () => agreed(draft, set).flatMap((want) => rewrite(draft, want)),
    () => addShared(draft, set),
    ...BLOCK_KEYS.map(
      (key) => () =>
        addEach(
          draft,
          set.filter((want) => want.key === key),
        ),
    ),
    () =>
      dropped
        .filter(({site}) => site.block?.kind === 'list' && !isAgreed(draft, site, dropped))
        .flatMap(({site}) => addOwn(draft, site, [])),
    () => addEach(draft, keepers(draft, dropped)),
    () => drop(draft, agreed(draft, dropped)),
  ]
  for (const step of steps) {
    const edits = step()
    if (edits.length > 0) return edits
  }
  return []
}

function entryOf({name, value}: Want): NewEntry {
  return {name, value: value && printTemplate(value)}
}

function signature(want: Want): string {
  return JSON.stringify(entryOf(want))
}

/** A value that has an anchor cannot change while aliases repeat it. */
function freeValue({compose: {file, yaml}}: Draft, {scalar}: ComposeEntry): Edit[] {
  return yaml.aliased.has(scalar.start) ? inlineAliases(file.text, yaml.documents, scalar) : []
}

function usersOf({sites}: Draft, {name, key}: ComposeEntry): Site[] {
  return sites.filter(({entries}) => entries.get(name)?.key.start === key.start)
}

/** The list or mapping in which an entry is typed. */
function blockOf({site, old}: Open): YamlNode {
  const holds = (node: YamlNode): boolean =>
    node.kind !== 'map' || [...node.pairs.values()].some(({key, merged}) => !merged && key === old?.pair?.key)
  return withMerged(site.block).find(holds) as YamlNode
}

/** One want for each entry of which all users want the same. */
function agreed(draft: Draft, wants: readonly Open[]): Open[] {
  const groups = groupBy(
    wants.filter(({old}) => old),
    (want) => `${want.old?.key.start} ${signature(want)}`,
  )
  return [...groups.values()].flatMap(([first, ...rest]) =>
    first?.old && usersOf(draft, first.old).length === rest.length + 1 && !draft.otherUses.has(blockOf(first).start)
      ? [first]
      : [],
  )
}

function isAgreed(draft: Draft, site: Site, dropped: readonly Open[]): boolean {
  const starts = new Set(agreed(draft, dropped).map(({old}) => old?.key.start))
  return dropped.every((want) => want.site !== site || starts.has(want.old?.key.start))
}

function rewrite({compose}: Draft, want: Open): Edit[] {
  const {old} = want
  return old ? [replaceEntry(compose.file.text, blockOf(want), old.pair ?? old.scalar, entryOf(want))] : []
}

/** Adds each entry to the most widely shared block all of whose users want it. */
function addShared({compose, sites, otherUses}: Draft, wants: readonly Open[]): Edit[] {
  const blocks = uniqueBy(concat(wants.map(({site}) => withMerged(site.block))), ({start}) => start)
    .filter(({kind, start, tag}) => kind !== 'scalar' && tag !== '!reset' && !otherUses.has(start))
    .map((block) => ({block, users: sites.filter((site) => draws(site.block, block))}))
    // A service that is alone in merging a block has a better place for its entries: its own.
    .filter(({block, users}) => users.length > 1 || (users[0]?.block?.start === block.start && isBorrowed(users[0])))
    .sort((a, b) => b.users.length - a.users.length)
  const added = [
    ...groupBy(
      wants.filter(({old}) => !old),
      signature,
    ).values(),
  ].flatMap((same) => {
    const home = blocks.find(({users}) => users.every((user) => same.some(({site}) => site === user)))
    return home ? [{block: home.block, entry: entryOf(same[0] as Open)}] : []
  })
  const [first] = added
  const entries = added.filter(({block}) => block === first?.block).map(({entry}) => entry)
  return first ? [appendEntries(compose.file.text, first.block, entries)] : []
}

/** Sites on which others draw go last, and one at a time, since their steps edit those others too. */
function addEach(draft: Draft, wants: readonly Open[]): Edit[] {
  const all = [...groupBy(wants, ({site}) => site)]
  const apart = all.filter(([site]) => isBorrowed(site) || dependents(draft, site).length === 0)
  return (apart.length > 0 ? apart : all.slice(0, 1)).flatMap(([site, own]) => addOwn(draft, site, own.map(entryOf)))
}

/** A merged key cannot be taken away again, so it leaves the anchor, and those who keep it get their own. */
function keepers(draft: Draft, dropped: readonly Open[]): Open[] {
  const entries = uniqueBy(
    dropped.flatMap(({old}) => (old?.pair ? [old] : [])),
    ({key}) => key.start,
  )
  return entries.flatMap((old) =>
    usersOf(draft, old)
      .filter((site) => !dropped.some((want) => want.site === site && want.name === old.name))
      .map((site) => ({service: site.service, key: site.key, name: old.name, value: old.value, site, old})),
  )
}

function drop(draft: Draft, wants: readonly Open[]): Edit[] {
  return [...groupBy(wants, (want) => blockOf(want).start).values()].flatMap((same) => {
    const first = same[0] as Open
    return dropEntries(
      draft,
      first.site,
      blockOf(first),
      same.flatMap(({old}) => old ?? []),
    )
  })
}
