import {groupBy} from '../collections'
import {meansTheSame} from '../formats/compose/equivalence'
import type {Assignment, ComposeModel} from '../formats/compose/model'
import {BLOCK_KEYS} from '../formats/compose/sites'
import {blockIn, coversStack, layersOf, type EntryChange} from './compose-changes'
import {refuseAt, type Job} from './target'

/** Refuses edits after which any service, named in the manifests or not, gets something other than what was meant. */
export function assertOutcome(
  job: Job,
  before: ComposeModel,
  after: ComposeModel,
  changes: readonly EntryChange[],
): void {
  const planned = groupBy(changes, ({service, key, name}) => `${service} ${key} ${name}`)
  for (const service of before.services.values()) {
    for (const key of BLOCK_KEYS) {
      const [old, fresh] = [service, after.services.get(service.name)].map((one) => blockIn(one, key)?.assignments)
      const added = changes.filter((one) => one.service === service.name && one.key === key).map(({name}) => name)
      for (const name of new Set([...(old?.keys() ?? []), ...(fresh?.keys() ?? []), ...added])) {
        const own = planned.get(`${service.name} ${key} ${name}`) ?? []
        const [was, is] = [old?.get(name), fresh?.get(name)]
        if (isAsMeant(was, is, own, coversStack(job, before))) continue
        throw refuseAt(job, service.at, causeOf(service.name, name, own.length > 0, is?.service))
      }
    }
  }
}

function isSame(a: Assignment | undefined, b: Assignment | undefined): boolean {
  return a && b ? meansTheSame(a.name, a.entry.value, b.entry.value) : a === b
}

function isAsMeant(
  was: Assignment | undefined,
  is: Assignment | undefined,
  changes: readonly EntryChange[],
  mustArrive: boolean,
): boolean {
  const set = changes.find(({entry}) => entry)
  if (!set)
    return isSame(
      layersOf(was).find((layer) => !changes.some(({old}) => old?.entry === layer.entry)),
      is,
    )
  if (is && meansTheSame(set.name, is.entry.value, set.entry?.value)) return true
  // A later file overrides the entry on purpose.
  return isSame(was, is) && (!mustArrive || was?.entry !== set.old?.entry)
}

function causeOf(service: string, name: string, isPlanned: boolean, source: string | undefined): string {
  if (isPlanned)
    return `An edit of ${name} would not reach ${service}, as another file or an extends overrides it. Edit it by hand.`
  if (source === undefined || source === service)
    return `The edit would also change ${name} for ${service}. Make it by hand.`
  return `${service} extends ${source}, so it would get its ${name} too. Give it the variable in the manifests, or move what the two share to a base that both extend.`
}
