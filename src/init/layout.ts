// Which declaration goes into which manifest. An input is declared once, and again only for a service that differs.
import {isAmbient} from '../contract/ambient'
import {occurrencesOf} from '../facts/occurrences'
import type {Adoption} from './adoption'
import {takesInput, type Declaration} from './declaration'
import type {ServiceDraft} from './services'
import {shareOut, type Wiring} from './sharing'
import type {FoundStack} from './stacks'

export interface ManifestLayout {
  /** For `envctl.yaml`. */
  readonly env: readonly Declaration[]
  /** In a project of one file, the service that gets `env`. */
  readonly service?: string
  /** The other manifests, by id. */
  readonly manifests: ReadonlyMap<string, readonly Declaration[]>
  readonly wiring: ReadonlyMap<ServiceDraft, Wiring>
}

type Declared = ReadonlyMap<string, Declaration>

/** One file where one service takes the inputs, and else a stack. */
export function layOut(services: readonly ServiceDraft[], declared: Declared, adoption: Adoption): ManifestLayout {
  const order = new Map([...declared.keys()].map((name, index) => [name, index]))
  const placeOf = (one: Declaration): number => (takesInput(one) ? order.get(one.name) : undefined) ?? order.size
  const sorted = (list: readonly Declaration[]): Declaration[] => list.toSorted((a, b) => placeOf(a) - placeOf(b))
  const single = inOneFile(services, declared, adoption.stacks)
  if (single) return {env: sorted(single.env), service: single.service, manifests: new Map(), wiring: new Map()}

  const {pool, manifests, wiring} = shareOut(services, declared, adoption.stacks)
  const loose = looseBeside([pool, ...manifests.values()].flat(), declared)
  const env = [...pool, ...loose.map((one) => ({...one, scope: looseScope(one.name, adoption)}))]
  const described = new Set<string>()
  const describedOnce = (one: Declaration): Declaration => {
    if (!takesInput(one)) return one
    if (described.has(one.name)) return {...one, description: undefined, example: undefined, random: undefined}
    described.add(one.name)
    return one
  }
  const finished = (list: readonly Declaration[]): Declaration[] => sorted(list).map(describedOnce)
  return {env: finished(env), manifests: new Map([...manifests].map(([id, list]) => [id, finished(list)])), wiring}
}

function looseBeside(placed: readonly Declaration[], declared: Declared): Declaration[] {
  const names = new Set(placed.filter(takesInput).map(({name}) => name))
  return [...declared.values()].filter(({name}) => !names.has(name))
}

/** Where one service of one stack takes inputs, and at most one other has fixed values, which stay in its file. */
function inOneFile(
  services: readonly ServiceDraft[],
  declared: Declared,
  stacks: readonly FoundStack[],
): {env: Declaration[]; service: string} | undefined {
  const busy = services.filter(({own, brought}) => own.length + brought.size > 0)
  const [only, second] = busy.filter(
    ({own, brought}) => brought.size > 0 || own.some(({value}) => value === undefined || value.includes('${')),
  )
  if (!only || second || stacks.length > 1 || busy.length > 2 || services.some(({keep}) => keep.length > 0))
    return undefined
  const brought = new Set([...only.brought.values()].flat())
  const others = looseBeside(only.own, declared).map((one) =>
    brought.has(one.name) ? one : {...one, scope: 'host' as const},
  )
  const env = [...only.own, ...others]
  // One list cannot hold a name twice.
  return new Set(env.map(({name}) => name)).size === env.length ? {env, service: only.name} : undefined
}

/** For an input that no service gets under its own name. One that Compose never mentions is read outside it. */
function looseScope(name: string, {facts, inputs}: Adoption): Declaration['scope'] {
  const {arg, references = []} = inputs.get(name) ?? {}
  if (arg) return occurrencesOf(facts.occurrences, name, 'env-entry').length > 0 ? ['runtime', 'build'] : 'build'
  return references.length > 0 || isAmbient(name) ? 'host' : undefined
}
