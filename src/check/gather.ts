import {cached, uniqueBy} from '../collections'
import type {Project} from '../contract/projects'
import {narrowToService} from '../contract/selection'
import type {ComposeFile} from '../formats/compose/file'
import type {Bindings} from '../formats/env/values'
import {basename, dirname, isInside, join, relative, resolve, upward} from '../paths'
import {isEnvKind, kindOf} from '../workspace/kinds'
import type {Store} from '../workspace/store'
import {readEnvFile} from './env-files'
import type {ComposeUse, EnvFile, Facts} from './facts'
import {imageOf, inlineImages} from './images'
import {exampleFolders, inventoryOf, type Item} from './inventory'
import {loadModels, type Models} from './models'
import {neighbourFinder, type NeighboursIn} from './neighbours'
import {inspectOutputs} from './outputs'
import {standardsOf, standInsOf, type Standards} from './standards'
import {usageOf, type Usage} from './usage'
import {governedValues, valueSetsOf, type ValueRequest} from './values'

export interface Request {
  readonly cwd: string
  readonly environment?: string
  readonly stack?: string
  readonly service?: string
  readonly host?: Bindings
  /** From `--env-file`, with the folder that they were given for. */
  readonly chosen?: {readonly folder: string; readonly paths: readonly string[]}
}

interface Survey {
  readonly project: Project
  readonly inventory: ReadonlyMap<string, Item>
  readonly models: Models
  /** The folder whose values `--env-file` gives, if it is this project's. */
  readonly chosenFolder?: string
  readonly neighboursIn: NeighboursIn
}

/** Reads the projects' files, and returns for each project a way to get its facts. */
export function gather(store: Store, projects: readonly Project[], request: Request): (() => Facts)[] {
  const inventories = projects.map((project) => (project.isSound ? inventoryOf(project) : new Map<string, Item>()))
  store.workspace.prefetch([
    ...inventories.flatMap((inventory) => [...inventory.keys()]),
    ...store.workspace.paths.filter((path) => path.endsWith('.dockerignore')),
  ])
  const neighboursIn = neighbourFinder(store.workspace)
  const surveys = projects.map((project, index): Survey => {
    const inventory = inventories[index] ?? new Map<string, Item>()
    const chosenFolder = chosenFolderIn(project, inventory, request)
    const models = loadModels(project, inventory, store, (folder) => ({
      shell: request.host ?? new Map(),
      envFiles: folder === chosenFolder ? request.chosen?.paths : undefined,
    }))
    return {project, inventory, models, chosenFolder, neighboursIn}
  })
  const usage = usageOf(surveys.flatMap(({models}) => models.all))
  const named = new Map<Project | undefined, string[]>()
  for (const path of [...usage.envFiles.keys(), ...usage.dockerfiles.keys()]) {
    cached(named, projects[0]?.ownerOf(path), () => []).push(path)
  }
  return surveys.map((survey) => () => factsOf(store, survey, usage, named.get(survey.project) ?? [], request))
}

/** The nearest folder with an example, at or above where `--env-file` was given or else its first file lies. */
function chosenFolderIn(project: Project, inventory: ReadonlyMap<string, Item>, {chosen}: Request): string | undefined {
  if (!chosen || project.ownerOf(join(chosen.folder, '.env')) !== project) return undefined
  const hasContract = project.contract.variables.size > 0
  const folders = exampleFolders(inventory)
  const starts = hasContract ? [chosen.folder] : [chosen.folder, ...chosen.paths.map(dirname)]
  const nearest = starts.flatMap((start) => [...upward(start, project.folder)]).find((folder) => folders.has(folder))
  return nearest ?? (hasContract ? project.folder : chosen.folder)
}

function factsOf(store: Store, survey: Survey, usage: Usage, named: readonly string[], request: Request): Facts {
  const {project, inventory, models, chosenFolder} = survey
  const {contract, folder} = project
  const {workspace} = store
  const owns = (path: string): boolean => project.ownerOf(path) === project
  const ofKind = (test: (kind: string) => boolean): string[] =>
    [...inventory].filter(([, {kind}]) => test(kind)).map(([path]) => path)

  const read = new Map<string, EnvFile | undefined>()
  const envFileAt = (path: string): EnvFile | undefined =>
    cached(read, path, () => {
      const item = inventory.get(path)
      const isGoverned = contract.variables.size > 0 && (dirname(path) === folder || item?.claimed === true)
      return readEnvFile(store, path, item, usage.envFiles.get(path), isGoverned)
    })
  const chosenPaths = chosenFolder === undefined ? [] : (request.chosen?.paths ?? [])
  const ofStacks = contract.stacks.flatMap((stack) => stack.envFiles.map((path) => resolve(folder, path))).filter(owns)
  const envPaths = [
    ...ofKind(isEnvKind),
    ...named.filter((path) => usage.envFiles.has(path)),
    ...ofStacks,
    ...chosenPaths,
  ]
  const envFiles = project.isSound ? [...new Set(envPaths)].flatMap((path) => envFileAt(path) ?? []) : []
  const standards = standardsOf(project, envFiles)

  const dockerfilePaths = new Set([
    ...ofKind((kind) => kind === 'dockerfile'),
    ...named.filter((path) => usage.dockerfiles.has(path)),
  ])
  const dockerfiles = project.isSound ? [...dockerfilePaths].flatMap((path) => store.dockerfile(path) ?? []) : []
  const images = dockerfiles.map((dockerfile) =>
    imageOf(store, dockerfile, usage.dockerfiles.get(dockerfile.file.path) ?? []),
  )
  const ignorePaths = new Set(images.flatMap(({builds}) => builds.map(({ignorePath}) => ignorePath)).filter(owns))
  const composeFiles = models.files
    .filter(({file}) => owns(file.path))
    .map((compose) => composeUse(compose, models, standards, envFileAt))

  const selected = contract.stacks.filter(({id}) => id === request.stack)
  const stacks = (request.stack !== undefined && selected.length > 0 ? selected : contract.stacks).flatMap((whole) => {
    const model = models.ofStack.get(whole)
    const hasService = request.service === undefined || whole.services.some(({name}) => name === request.service)
    return model && hasService ? narrowToService([whole], request.service).map((stack) => ({stack, model})) : []
  })
  const composeFolder = stacks[0]?.model.directory ?? folder
  const valueRequest: ValueRequest = {
    contract,
    ...request,
    composeFolders: [...models.ofFolder].filter(([, {files}]) => files.length > 0).map(([own]) => own),
    envFiles,
    standards,
    contractFolder:
      chosenFolder !== folder && !envFileAt(join(folder, '.env')) && envFileAt(join(composeFolder, '.env'))
        ? composeFolder
        : folder,
    chosen:
      chosenFolder === undefined
        ? undefined
        : {folder: chosenFolder, files: chosenPaths.flatMap((path) => envFileAt(path) ?? [])},
    isUnreadable: (path) => store.failures.has(path),
  }
  const valueSets = project.isSound ? valueSetsOf(valueRequest) : []
  const ownFailures = (): Facts['failures'] => {
    const loaded = models.all.flatMap((model) => model.objections.flatMap(({at}) => at?.file.path ?? []))
    const touched = new Set([
      ...project.manifestPaths,
      ...inventory.keys(),
      ...envPaths,
      ...dockerfilePaths,
      ...ignorePaths,
      ...loaded,
    ])
    return [...touched, ...models.all.flatMap(({unread}) => unread)].flatMap((path) => store.failures.get(path) ?? [])
  }

  return {
    project,
    contract,
    environment: request.environment,
    inGit: workspace.top !== undefined,
    stacks,
    models: models.all,
    documents: [
      ...project.manifestPaths.flatMap((path) => store.text(path) ?? []).map((file) => ({file, problems: []})),
      ...[...envFiles, ...composeFiles.map(({compose}) => compose), ...dockerfiles].map(
        ({file, problems, foreign}) => ({
          file,
          problems: foreign ? [] : problems,
        }),
      ),
      ...[...ignorePaths].flatMap((path) => store.dockerignore(path) ?? []),
    ],
    failures: store.failures.size === 0 ? [] : ownFailures(),
    envFiles,
    composeFiles,
    images: [
      ...images,
      ...uniqueBy(
        models.all.flatMap((model) => inlineImages(store, model)),
        ({dockerfile}) => dockerfile.file.text,
      ),
    ],
    valueSets,
    values: governedValues(valueRequest, valueSets),
    ...inspectOutputs({cwd: request.cwd, store, project}),
    standardAbove: standards.above,
    standardOf: (file) =>
      chosenPaths.includes(file.path) && chosenFolder
        ? standards.beside(chosenFolder)
        : standards.beside(dirname(file.path)),
    envFileAt,
    neighboursIn: (context) =>
      survey.neighboursIn(context, project).flatMap(({path, owner}) => {
        const file = envFileAt(path)
        return file ? [{file, contract: owner.contract}] : []
      }),
    isLocalEnv: (path) =>
      (inventory.get(path)?.kind ?? kindOf(basename(path)) ?? (usage.envFiles.has(path) && 'local')) === 'local',
    gitignoreFor: (path) => {
      const folders = isInside(folder, path) ? [...upward(dirname(path), folder)] : []
      return folders.map((above) => join(above, '.gitignore')).find(store.isFile) ?? join(folder, '.gitignore')
    },
    show: (path) => relative(request.cwd, path),
  }
}

function composeUse(
  compose: ComposeFile,
  all: Models,
  standards: Standards,
  envFileAt: Facts['envFileAt'],
): ComposeUse {
  const models = all.all.filter(({loaded}) => loaded.has(compose))
  const isListed = [...all.ofStack].some(([stack, model]) => stack.compose.length > 0 && model.loaded.has(compose))
  const own = standards.above(dirname(compose.file.path))
  if (own.isContract || (isListed && standards.contract.names.size > 0))
    return {compose, models, standard: standards.contract}

  // An included file gets the variables of the project that includes it, and those of the include's env_file.
  const outer = models.flatMap(({directory}) => standards.above(directory).standIns)
  const fed = models
    .flatMap(({loaded}) => loaded.get(compose)?.envFiles ?? [])
    .flatMap((path) => envFileAt(path) ?? [])
    .filter(
      ({status, path}) => status === 'tracked' || (basename(path) !== '.env' && own.standIns.length + outer.length > 0),
    )
  const standIns = new Set([...own.standIns, ...outer, ...fed])
  return {compose, models, standard: standIns.size === own.standIns.length ? own : standInsOf([...standIns])}
}
