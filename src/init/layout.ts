import {groupBy} from '../collections'
import type {ComposeModel, Service} from '../formats/compose/model'
import {declareInput, type Declaration} from './declaration'
import type {Evidence, ProjectEvidence} from './evidence'
import {declareService} from './services'

export interface ManifestLayout {
  /** For `envctl.yaml`. */
  readonly id?: string
  readonly env: readonly Declaration[]
  /** Which manifests each service uses; undefined for a project of one file. */
  readonly services?: ReadonlyMap<string, readonly string[]>
  /** For `manifests/`, by id. */
  readonly manifests: ReadonlyMap<string, readonly Declaration[]>
}

/** Variables that several services share get a manifest of their own if that saves this many declarations. */
const WORTH_SHARING = 6

const isInput = ({value}: Declaration): boolean => value === undefined

/** One file where one service takes the inputs; else a manifest for each service, and a stack. */
export function layOut(project: ProjectEvidence, model: ComposeModel | undefined): ManifestLayout {
  const all = [...(model?.services.values() ?? [])]
  const own = new Map(all.map((service) => [service.name, model ? declareService(service, model, project) : []]))
  const listed = new Set([...project.inputs.values()].flatMap(({envFiles}) => [...envFiles]))
  // A file that nothing here describes is most likely made from the example, unless its folder has its own.
  const delivers = (path: string, {envFiles}: Evidence): boolean =>
    listed.has(path) ? envFiles.has(path) : envFiles.size > 0 && project.isGoverned(path)
  const receiversOf = (evidence: Evidence): Service[] =>
    all.filter(({envFiles}) => envFiles?.some(({path}) => delivers(path, evidence)))
  const readers = [...new Set([...project.inputs.values()].flatMap(receiversOf))].map(({name}) => name)
  const takers = all.filter(({name}) => readers.includes(name) || own.get(name)?.some(isInput)).map(({name}) => name)
  const isSmall =
    takers.length <= 1 && [...own.values()].filter((list) => list.length > 0).length <= 2 && model?.isDefault !== false

  const declareLoose = (evidence: Evidence, isDelivered: boolean): Declaration => {
    const runtime = isDelivered && evidence.envFiles.size > 0
    const scope =
      evidence.isArg && !model ? (runtime ? (['runtime', 'build'] as const) : 'build') : runtime ? undefined : 'host'
    return {...declareInput(evidence, project, evidence.fallback), scope}
  }
  const looseBeside = (lists: readonly (readonly Declaration[])[]): Declaration[] => {
    const taken = new Map(
      lists
        .flat()
        .filter(isInput)
        .map((declaration) => [declaration.name, declaration]),
    )
    const arrives = (evidence: Evidence): boolean => {
      const receivers = receiversOf(evidence)
      return receivers.length > 0 && !receivers.some(({environment}) => environment?.assignments.has(evidence.name))
    }
    return [...project.inputs.values()]
      .filter(
        ({name, fallback}) =>
          !taken.has(name) ||
          (!isSmall &&
            fallback !== undefined &&
            !lists.flat().some((one) => one.name === name && (one.default ?? one.required ?? one.sensitive))),
      )
      .map((evidence) => declareLoose(evidence, !taken.has(evidence.name) && (!model || arrives(evidence))))
  }

  if (isSmall) {
    const id =
      takers[0] ?? (all.find(({build}) => build) ?? all.find(({name}) => own.get(name)?.length) ?? all[0])?.name
    // One list cannot hold a name twice, and the input is what the env files need.
    const kept = (own.get(id ?? '') ?? []).filter(
      (declaration) => isInput(declaration) || !project.inputs.has(declaration.name),
    )
    const order = new Map([...project.inputs.keys()].map((name, index) => [name, index]))
    const withDefault = kept.map((one) =>
      isInput(one) && one.default === undefined
        ? {
            ...declareInput(project.inputs.get(one.name) as Evidence, project, project.inputs.get(one.name)?.fallback),
            scope: one.scope,
          }
        : one,
    )
    const env = [...withDefault, ...looseBeside([kept])].sort(
      (a, b) => (order.get(a.name) ?? order.size) - (order.get(b.name) ?? order.size),
    )
    return {id, env, manifests: new Map()}
  }

  const loose = looseBeside([...own.values()])
  const delivered = loose
    .filter(({scope}) => scope !== 'host')
    .map((declaration) => ({
      declaration,
      receivers: receiversOf(project.inputs.get(declaration.name) as Evidence).map(({name}) => name),
    }))
  const {services, manifests} = shareOut(own, delivered)
  return {
    id: freeId('stack', new Set(manifests.keys())),
    env: loose.filter(({scope}) => scope === 'host'),
    services,
    manifests,
  }
}

function freeId(wanted: string, taken: ReadonlySet<string>): string {
  let id = wanted
  for (let number = 2; taken.has(id); number++) id = `${wanted}-${number}`
  return id
}

function shareOut(
  own: ReadonlyMap<string, readonly Declaration[]>,
  byEnvFile: readonly {readonly declaration: Declaration; readonly receivers: readonly string[]}[],
): Required<Pick<ManifestLayout, 'services' | 'manifests'>> {
  const manifests = new Map<string, readonly Declaration[]>()
  const services = new Map([...own.keys()].map((name): [string, string[]] => [name, []]))
  const add = (
    wanted: string,
    declarations: readonly Declaration[],
    users: readonly string[],
    isService = false,
  ): void => {
    if (declarations.length === 0) return
    // A file named after Compose or a Dockerfile would be taken for one.
    const stem = wanted
      .replace(/[^\w.-]/g, '-')
      .replace(/compose|^envctl$/, '$&d')
      .replace(/^(?:docker-)?composed/, 'the-$&')
    const id = freeId(stem, new Set([...manifests.keys(), ...(isService ? [] : own.keys())]))
    manifests.set(id, declarations)
    for (const user of users) services.get(user)?.push(id)
  }
  const files = [...groupBy(byEnvFile, ({receivers}) => receivers.join('\0')).values()]
  for (const group of files) {
    const receivers = group[0]?.receivers ?? []
    const declarations = group.map(({declaration}) => declaration)
    add(files.length > 1 && receivers.length === 1 ? `${receivers[0]}-env` : 'dotenv', declarations, receivers)
  }

  const uses = [...own].flatMap(([service, list]) => list.map((declaration) => ({service, declaration})))
  const alike = [...groupBy(uses, ({declaration}) => JSON.stringify(declaration)).values()]
  const shared = new Set<Declaration>()
  for (const groups of groupBy(alike, (group) => group.map(({service}) => service).join('\0')).values()) {
    const users = groups[0]?.map(({service}) => service) ?? []
    const areTwins =
      users.length > 1 && groups.length > 2 && users.every((user) => own.get(user)?.length === groups.length)
    if ((users.length - 1) * groups.length < WORTH_SHARING && !areTwins) continue
    const declarations = groups.flatMap(([first]) => first?.declaration ?? [])
    for (const {declaration} of groups.flat()) shared.add(declaration)
    add(topicOf(declarations, users), declarations, users)
  }
  for (const [service, list] of own)
    add(
      service,
      list.filter((declaration) => !shared.has(declaration)),
      [service],
      true,
    )
  return {services: new Map([...services].filter(([, ids]) => ids.length > 0)), manifests}
}

/** The word that most of the variables start with, or else all the services, or else the first variable. */
function topicOf(declarations: readonly Declaration[], users: readonly string[]): string {
  const common = (names: readonly string[], share: number): string | undefined =>
    [...groupBy(names, (name) => /[a-z\d]+/.exec(name.toLowerCase())?.[0])].find(
      ([, same]) => same.length >= names.length * share,
    )?.[0]
  const names = declarations.map(({name}) => name)
  const topic = common(names, 0.5) ?? common(users, 1) ?? common(names, 0)
  return topic ? `${topic}-shared` : 'shared'
}
