// To give a service an entry of its own, `into` puts a shared mapping under `<<`. This undoes that once the entry is gone.
import {readComposeFile, type ComposeFile} from '../formats/compose/file'
import {draws, sitesIn, withMerged, type Site} from '../formats/compose/sites'
import type {TextFile} from '../formats/text'
import {contentEnd} from '../formats/whole-lines'
import {withoutMember} from '../formats/yaml/members'
import {afterColon} from '../formats/yaml/sharing'
import {child, type YamlNode} from '../formats/yaml/tree'

/** @param before The same file while it had entries for the name. */
export function withoutLoneMerges(before: ComposeFile, file: TextFile, name: string): TextFile {
  const idOf = ({service, key}: Site): string => `${key} ${service}`
  const touched = new Set(
    sitesIn(before)
      .filter(({entries}) => entries.get(name)?.pair?.merged !== true && entries.has(name))
      .map(idOf),
  )
  const sites = sitesIn(readComposeFile(file))
  const others = sites.filter((site) => !touched.has(idOf(site)))
  const own = sites.filter(
    (site) => touched.has(idOf(site)) && !site.path.some(({merged, value}) => merged ?? value.alias),
  )
  const text = own.reduceRight((now, site) => unmerged(now, site, others), file.text)
  return {...file, text: withoutSpareAnchors(text, before.file.text)}
}

/** `into` names the anchors that it needs after their key. Those go once nothing refers to them any more. */
function withoutSpareAnchors(text: string, before: string): string {
  return text.replace(/(?<=\b(environment|args):) &([\w-]+-\1(?:-\d+)?)(?=\s)/g, (typed, _, anchor: string) =>
    before.includes(`*${anchor}`) && !text.includes(`*${anchor}`) ? '' : typed,
  )
}

function loneMerge({block}: Site): YamlNode | undefined {
  if (block?.kind !== 'map' || block.tag || block.merges?.length !== 1) return undefined
  return [...block.pairs.values()].every(({merged}) => merged) ? block.merges[0] : undefined
}

/** Either form may be the author's, so the other services decide. */
function prefersAlias(source: YamlNode, others: readonly Site[]): boolean {
  const sharing = others.filter(({block}) => draws(block, source))
  const hasAlias = sharing.some(({block}) => block?.start === source.start)
  return hasAlias || (sharing.length === 0 && !others.some(loneMerge))
}

function unmerged(text: string, site: Site, others: readonly Site[]): string {
  const source = loneMerge(site)
  const [owner, pair] = site.path.slice(-2)
  if (!source || !pair || owner?.value.kind !== 'map') return text
  const from = afterColon(text, pair)
  const to = source.alias ? pair.value.end : contentEnd(text, pair.value.start)
  // A comment, an anchor or a list of merges shows that a person wrote this.
  const [, alias, anchor] = /^\s*\{?<<: (?:(\*[^\s,{}]+)\}?|(&\S+))$/.exec(text.slice(from, to)) ?? []
  const replaced = (typed: string): string => `${text.slice(0, from)} ${typed}${text.slice(to)}`
  if (anchor) return replaced(anchor)
  if (!alias) return text
  const inherited = withMerged(owner.value)
    .slice(1)
    .map((map) => child(map, site.key))
    .find(Boolean)
  if (inherited?.start === source.start) return withoutMember(text, owner.value, pair)
  return prefersAlias(source, others) ? replaced(alias) : text
}
