// Hands the declarations of several services out to manifests, stack by stack.
import {cached, groupBy, uniqueBy} from '../collections'
import type {EnvFile} from '../facts/env-files'
import {basename, dirname} from '../paths'
import type {Declaration} from './declaration'
import {takeId} from './ids'
import type {ServiceDraft} from './services'
import type {FoundStack} from './stacks'
import {declarationKey} from './write'

/** What several services share gets a manifest of its own if it has this many variables. */
const WORTH_A_FILE = 4
/** Inputs that are declared already are named again for each service, up to this many names in all. */
const MAX_REPEATS = 40

/** What a stack says of one service. */
export interface Wiring {
  readonly uses: string[]
  readonly gets: string[]
}

interface Sharing {
  /** For `envctl.yaml`: what services get one by one. */
  readonly pool: Declaration[]
  readonly manifests: Map<string, readonly Declaration[]>
  readonly wiring: Map<ServiceDraft, Wiring>
  readonly ids: Set<string>
  /** What each name would mean under `gets`. */
  readonly placed: Map<string, Declaration>
  /** The inputs that services take in more than one way. Outside the pool, a name alone does not tell which is meant. */
  readonly varying: ReadonlySet<string>
  /** What each service still lacks, by name. */
  readonly wanted: ReadonlyMap<ServiceDraft, Map<string, Declaration>>
}

export function shareOut(
  services: readonly ServiceDraft[],
  declared: ReadonlyMap<string, Declaration>,
  stacks: readonly FoundStack[],
): Pick<Sharing, 'pool' | 'manifests' | 'wiring'> {
  const wanted = new Map(
    services.map((service) => {
      const brought = [...service.brought.values()].flat().flatMap((name) => declared.get(name) ?? [])
      return [service, new Map([...brought, ...service.own].map((one) => [one.name, one]))]
    }),
  )
  const inputs = [...wanted.values()].flatMap((own) => [...own.values()]).filter(({value}) => value === undefined)
  const forms = groupBy(uniqueBy(inputs, declarationKey), ({name}) => name)
  const sharing: Sharing = {
    pool: [],
    manifests: new Map(),
    wiring: new Map(services.map((service) => [service, {uses: [], gets: []}])),
    ids: new Set(stacks.map(({id}) => id.toLowerCase())),
    placed: new Map(),
    varying: new Set([...forms].filter(([, all]) => all.length > 1).map(([name]) => name)),
    wanted,
  }
  for (const [stack, own] of groupBy(services, (service) => service.stack)) {
    placeEnvFiles(sharing, own, declared, stacks[0]?.model.directory)
    for (const service of own) reuseManifests(sharing, service)
    // A further stack's fixed texts stay in its file: they are no inputs, and would only repeat it.
    if (stack !== stacks[0]?.id) for (const service of own) dropLiterals(sharing, service)
    placeShared(sharing, own, declared)
    for (const service of own) placeRest(sharing, service)
  }
  return sharing
}

const wantedBy = ({wanted}: Sharing, service: ServiceDraft): Map<string, Declaration> =>
  wanted.get(service) ?? new Map()
const isSame = (a: Declaration, b: Declaration | undefined): boolean =>
  b !== undefined && declarationKey(a) === declarationKey(b)

function addManifest(
  sharing: Sharing,
  wishes: readonly (string | undefined)[],
  declarations: readonly Declaration[],
): string {
  const usable = wishes.filter((wish) => wish !== undefined)
  const id = takeId(usable.find((wish) => !sharing.ids.has(wish.toLowerCase())) ?? usable.at(-1) ?? '', sharing.ids)
  sharing.manifests.set(id, declarations)
  for (const one of declarations) if (one.value === undefined) cached(sharing.placed, one.name, () => one)
  return id
}

function use(sharing: Sharing, service: ServiceDraft, id: string): void {
  const wanted = wantedBy(sharing, service)
  sharing.wiring.get(service)?.uses.push(id)
  for (const one of sharing.manifests.get(id) ?? []) if (isSame(one, wanted.get(one.name))) wanted.delete(one.name)
}

/** A manifest for each env file, which all who read that file use. */
function placeEnvFiles(
  sharing: Sharing,
  services: readonly ServiceDraft[],
  declared: ReadonlyMap<string, Declaration>,
  home: string | undefined,
): void {
  const readings = services.flatMap((service) => [...service.brought].map(([file, names]) => ({service, file, names})))
  for (const [file, readers] of groupBy(readings, (reading) => reading.file)) {
    const fresh = (readers[0]?.names ?? [])
      .filter((name) => !sharing.placed.has(name))
      .flatMap((name) => declared.get(name) ?? [])
    if (fresh.length === 0) continue
    const id = addManifest(sharing, envFileIds(file, home), fresh)
    for (const {service} of readers) use(sharing, service, id)
  }
}

/** By the file's name, or where that tells nothing by its folder. */
function envFileIds({standsFor, path}: EnvFile, home: string | undefined): string[] {
  const stem = (standsFor ?? basename(path)).replace(/^\.env\.?|\.env$/, '').replaceAll('.', '-')
  if (!/^(?:|defaults?|(?:docker-)?compose)$/.test(stem)) return [`${stem}-env`]
  return [dirname(path) === home ? 'dotenv' : `${basename(dirname(path))}-env`]
}

/** Takes each manifest that gives the service only what it wants, or what its env files bring all the same. */
function reuseManifests(sharing: Sharing, service: ServiceDraft): void {
  const wanted = wantedBy(sharing, service)
  const brought = new Set([...service.brought.values()].flat())
  for (const [id, declarations] of sharing.manifests) {
    const isWanted = (one: Declaration): boolean => isSame(one, wanted.get(one.name))
    const fits = (one: Declaration): boolean =>
      isWanted(one) || (!one.value && brought.has(one.name) && wanted.has(one.name))
    const isOwn =
      id === service.name || declarations.length >= WORTH_A_FILE || declarations.every(({name}) => brought.has(name))
    if (isOwn && declarations.some(isWanted) && declarations.every(fits)) use(sharing, service, id)
  }
}

function dropLiterals(sharing: Sharing, service: ServiceDraft): void {
  const wanted = wantedBy(sharing, service)
  const brought = new Set([...service.brought.values()].flat())
  for (const {name, value} of wanted.values())
    if (value?.includes('${') === false && !brought.has(name)) wanted.delete(name)
}

function canGet({placed, pool, varying}: Sharing, one: Declaration): boolean {
  const first = placed.get(one.name)
  return isSame(one, first) && (!varying.has(one.name) || pool.some((other) => other === first))
}

/** What the same services all want goes into one manifest, or into the pool if it is little. */
function placeShared(
  sharing: Sharing,
  services: readonly ServiceDraft[],
  declared: ReadonlyMap<string, Declaration>,
): void {
  const wishes = services.flatMap((service) =>
    [...wantedBy(sharing, service).values()].map((declaration) => ({service, declaration})),
  )
  const alike = [...groupBy(wishes, ({declaration}) => declarationKey(declaration)).values()]
    .filter((same) => same.length > 1)
    .sort((a, b) => b.length - a.length)
  for (const group of groupBy(alike, (same) => same.map(({service}) => service.name).join('\0')).values()) {
    const users = group[0]?.map(({service}) => service) ?? []
    const all = group.flatMap(([first]) => first?.declaration ?? [])
    const declarations = all.length * users.length > MAX_REPEATS ? all : all.filter((one) => !canGet(sharing, one))
    const saved = (users.length - 1) * declarations.filter(({value}) => value !== undefined).length
    if (declarations.length >= WORTH_A_FILE || saved >= WORTH_A_FILE) {
      const id = addManifest(sharing, sharedIds(declarations, users, services), declarations)
      for (const user of users) use(sharing, user, id)
      continue
    }
    // A fixed text is as short as its name under `gets`, and the pool cannot hold a value beside the input of its name.
    const suitsPool = ({name, value}: Declaration): boolean =>
      !sharing.placed.has(name) && (value === undefined || (value.includes('${') && !declared.has(name)))
    for (const one of declarations.filter(suitsPool)) {
      sharing.pool.push(one)
      sharing.placed.set(one.name, one)
    }
  }
}

function placeRest(sharing: Sharing, service: ServiceDraft): void {
  const {uses = [], gets = []} = sharing.wiring.get(service) ?? {}
  const given = new Set(uses.flatMap((id) => sharing.manifests.get(id) ?? []).map(({name}) => name))
  const rest: Declaration[] = []
  for (const one of wantedBy(sharing, service).values()) {
    if (canGet(sharing, one) && !given.has(one.name)) gets.push(one.name)
    else rest.push(one)
  }
  if (rest.length === 0) return
  const [twin] =
    [...sharing.manifests].find(
      ([, other]) => other.length === rest.length && other.every((one, at) => isSame(one, rest[at])),
    ) ?? []
  const isNamesake = twin?.startsWith(service.name) === true
  uses.push(twin && isNamesake ? twin : addManifest(sharing, [service.name, `${service.name}-${service.stack}`], rest))
}

/** The word that most variables or all the services start with, or else the services. */
function sharedIds(
  declarations: readonly Declaration[],
  users: readonly ServiceDraft[],
  all: readonly ServiceDraft[],
): string[] {
  const topicOf = (named: readonly {readonly name: string}[], share: number): string | undefined =>
    [...groupBy(named, ({name}) => /[a-z\d]+/.exec(name.toLowerCase())?.[0])].find(
      ([, same]) => same.length > named.length * share,
    )?.[0]
  const topics = [topicOf(declarations, 0.6), topicOf(users, 0.99)].flatMap((topic) => (topic ? `${topic}-shared` : []))
  const joined = users.length <= 3 ? [users.map(({name}) => name).join('-')] : []
  const ids = [...topics, ...joined, 'shared', `${topicOf(declarations, 0)}-shared`]
  return ids.filter((id) => all.every(({name}) => name !== id))
}
