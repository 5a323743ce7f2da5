import type {ExplainedVariable, Location} from '../api'
import {uniqueBy} from '../collections'
import type {Contract} from '../contract/contract'
import {isAssignment, type ComposeModel, type Service} from '../formats/compose/model'
import type {EnvDocument} from '../formats/env/file'
import type {Binding} from '../formats/env/values'
import {spanIn, type Span} from '../formats/text'
import {isSecret} from '../secrets/secrecy'
import {exposureOf} from '../secrets/values'
import {listOf} from '../wording'
import type {Store} from '../workspace/store'
import {dockerfileOf} from './container'

export interface Scene {
  readonly model: ComposeModel
  readonly store: Store
  readonly contract: Contract
  readonly reveal: boolean
  readonly containers: ReadonlyMap<Service, ReadonlyMap<string, readonly Binding[]>>
  readonly locate: (at: Span | undefined) => Location
}

type Use = ExplainedVariable['uses'][number]

/** One name across the project: how it is declared, where it is used, and why a service does not get it. */
export function explainVariable(name: string, scene: Scene): ExplainedVariable {
  const {contract, containers, locate, reveal} = scene
  const secrecy = contract.secrecyOf(name)
  const declarations = (contract.variables.get(name) ?? []).map((variable) => {
    const fallback = variable.default?.text ?? null
    const isHidden = !reveal && (isSecret(secrecy) || exposureOf(fallback ?? '', secrecy) !== undefined)
    const {description = null, required} = variable
    return {
      ...locate(variable.at),
      description,
      required,
      sensitive: isSecret(secrecy),
      default: isHidden ? null : fallback,
    }
  })
  const lacking = [...containers].filter(([, layers]) => (layers.get(name)?.[0]?.value ?? null) === null)
  const absent = Object.fromEntries(
    lacking.map(([service, layers]) => [service.name, whyAbsent(name, service, layers, scene)]),
  )
  return {declarations, uses: usesOf(name, scene), absent}
}

function usesOf(name: string, {model, store, locate}: Scene): Use[] {
  const uses: Use[] = []
  const add = (kind: Use['kind'], at: Span | undefined): unknown => at && uses.push({kind, ...locate(at)})
  const addEntries = (kind: Use['kind'], document: EnvDocument | undefined): void => {
    for (const entry of document?.entries ?? [])
      if (document && entry.name === name) add(kind, spanIn(document.file, entry.key))
  }
  for (const path of new Set([model, ...model.loaded.values()].flatMap(({envFiles}) => envFiles)))
    addEntries('dotenv', store.env(path, false))
  for (const service of model.services.values()) {
    for (const {path, raw} of service.envFiles ?? []) addEntries('env_file', store.env(path, raw))
    for (let layer = service.environment?.assignments.get(name); layer; layer = layer.overrides)
      add('environment', layer.at)
    add('build_args', service.build?.args?.assignments.get(name)?.at)
    const dockerfile = service.build?.inline ? undefined : dockerfileOf(model, service, store)
    for (const pair of dockerfile?.instructions.flatMap(({pairs}) => pairs) ?? []) {
      if (dockerfile && pair.name === name) add('dockerfile', spanIn(dockerfile.file, pair.key))
    }
  }
  for (const {file, references} of model.loaded.keys()) {
    for (const use of references) if (use.reference.name === name) add('reference', spanIn(file, use))
  }
  return uniqueBy(uses, ({kind, file, line}) => `${kind === 'env_file' ? kind : ''}:${file}:${line}`)
}

function whyAbsent(
  name: string,
  service: Service,
  layers: ReadonlyMap<string, readonly Binding[]>,
  {model, locate}: Scene,
): string {
  const placeOf = (at: Span | undefined): string => Object.values(locate(at)).join(':')
  const [top, below] = layers.get(name) ?? []
  if (top) {
    const wiped = below ? `, and it wipes out the value from ${placeOf(below.at)}` : ''
    return `its key-only entry${top.at ? ` at ${placeOf(top.at)}` : ''} finds nothing in the shell or .env${wiped}`
  }
  const carriers = [...layers].filter(
    ([, [winner]]) =>
      winner?.inputs.some((input) => input.name === name) && !(isAssignment(winner) && winner.entry.dynamic),
  )
  if (carriers.length > 0) return `it only goes into ${listOf(carriers.map(([other]) => other))}`
  if (service.build?.args?.assignments.has(name))
    return 'it is only a build argument, and no ENV in the stage that runs keeps it'

  const source = model.variables.get(name)
  const lacks = service.envFiles?.length
    ? 'no environment entry or env_file of the service has it'
    : 'the service has no environment entry for it, and no env_file'
  return source
    ? `it is set in ${source.at ? placeOf(source.at) : 'the shell'}, which only feeds interpolation; ${lacks}`
    : lacks
}
