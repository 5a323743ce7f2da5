// The first steps toward the facts, which all projects take together: one may use the files of another.
import {groupBy} from '../collections'
import type {Project} from '../contract/projects'
import {basename, dirname, join, resolve, upward} from '../paths'
import {contextLister, type ListContext} from '../workspace/context'
import {isEnvKind, kindOf} from '../workspace/kinds'
import type {Store} from '../workspace/store'
import {exampleFolders, inventoryOf, type Item} from './inventory'
import {loadModels, type Models} from './models'
import type {FactsOptions} from './options'
import {dependencyFinder, type DependenciesOf} from './readers'
import {withOverlays} from './scan/overlays'
import {usageOf, type Usage} from './usage'

export interface Layout {
  readonly project: Project
  readonly inventory: ReadonlyMap<string, Item>
  readonly models: Models
  /** The folder whose values `--env-file` gives, if it is this project's, and those files. */
  readonly chosen?: FactsOptions['chosen']
  /** How the compose files of every project use other files. */
  readonly usage: Usage
  /** This project's files among those. */
  readonly used: readonly string[]
  readonly listContext: ListContext
  readonly dependenciesOf: DependenciesOf
}

/** Finds each project's files, and resolves its compose files, which name further ones. */
export function layOutProjects(store: Store, projects: readonly Project[], options: FactsOptions): Layout[] {
  const listed = projects.map((project) => {
    const named = project.isSound ? inventoryOf(project) : new Map<string, Item>()
    const isScanned = options.scan ?? project.settings.scan !== undefined
    return {project, inventory: isScanned ? withOverlays(store, project, named) : named}
  })
  store.workspace.prefetch([
    ...listed.flatMap(({inventory}) => [...inventory.keys()]),
    ...store.workspace.paths.filter((path) => path.endsWith('.dockerignore')),
  ])
  const resolved = listed.map(({project, inventory}) => {
    const folder = chosenFolderIn(project, inventory, options)
    const chosen = folder === undefined ? undefined : {folder, paths: options.chosen?.paths ?? []}
    const models = loadModels(project, inventory, store, (own) => ({
      shell: options.host ?? new Map(),
      envFiles: own === folder ? chosen?.paths : undefined,
    }))
    return {project, inventory, models, chosen}
  })
  const usage = usageOf(resolved.flatMap(({models}) => models.all))
  const used = groupBy([...usage.envFiles.keys(), ...usage.dockerfiles.keys()], (path) => projects[0]?.ownerOf(path))
  const listContext = contextLister(store.workspace)
  const dependenciesOf = dependencyFinder(store.workspace)
  return resolved.map((one) => ({usage, used: used.get(one.project) ?? [], listContext, dependenciesOf, ...one}))
}

/** The nearest folder with an example, at or above where `--env-file` was given or else its first file lies. */
function chosenFolderIn(
  project: Project,
  inventory: ReadonlyMap<string, Item>,
  {chosen}: FactsOptions,
): string | undefined {
  if (!chosen || project.ownerOf(join(chosen.folder, '.env')) !== project) return undefined
  const hasContract = project.contract.variables.size > 0
  const folders = exampleFolders(inventory)
  const starts = hasContract ? [chosen.folder] : [chosen.folder, ...chosen.paths.map(dirname)]
  const nearest = starts.flatMap((start) => [...upward(start, project.folder)]).find((folder) => folders.has(folder))
  return nearest ?? (hasContract ? project.folder : chosen.folder)
}

export function owns({project}: Layout, path: string): boolean {
  return project.ownerOf(path) === project
}

function stackEnvPaths({contract, folder}: Project): string[] {
  return contract.stacks.flatMap(({envFiles}) => envFiles.map((path) => resolve(folder, path)))
}

/** The project's env files: found by their names, or named by a compose file, a stack or `--env-file`. */
export function envPathsOf(layout: Layout): string[] {
  const {project, inventory, usage, used, chosen} = layout
  const paths = new Set([
    ...[...inventory].filter(([, {kind}]) => isEnvKind(kind)).map(([path]) => path),
    ...used.filter((path) => usage.envFiles.has(path)),
    ...stackEnvPaths(project).filter((path) => owns(layout, path)),
    ...(chosen?.paths ?? []),
  ])
  return [...paths]
}

/** The env files that the project's stacks and compose files name, whoever owns them. */
export function namedEnvPaths({project, models}: Layout): string[] {
  const feeds = models.all.flatMap((model) => model.envFiles)
  return [...stackEnvPaths(project), ...feeds, ...usageOf(models.all).envFiles.keys()]
}

export function dockerfilePathsOf({inventory, usage, used}: Layout): string[] {
  const found = [...inventory].filter(([, {kind}]) => kind === 'dockerfile').map(([path]) => path)
  return [...new Set([...found, ...used.filter((path) => usage.dockerfiles.has(path))])]
}

/** Whether a path is that of a local env file, be it here or not. */
export function isLocalEnv({inventory, usage}: Layout, path: string): boolean {
  const kind = inventory.get(path)?.kind ?? kindOf(basename(path))
  return kind === undefined ? usage.envFiles.has(path) : kind === 'local'
}
