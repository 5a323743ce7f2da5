// Most projects keep to their own files. Such a one is done with before the next is read, so that the syntax trees of
// hundreds are never held at once. The others wait, and are laid out together at the end.
import {cached, concat} from '../collections'
import type {Project} from '../contract/projects'
import type {Reader} from '../formats/env/entry'
import {isInside} from '../paths'
import type {Store} from '../workspace/store'
import {projectResolver, withUsage, type Layout, type ResolvedProject} from './layout'
import type {FactsOptions} from './options'
import {usageOf, type ReadersOf, type Usage} from './usage'

/**
 * Gives what `layOutProjects(…).map(use)` gives.
 * @param use It is called again for a project that turns out to share files, so it must change nothing.
 */
export function mapInTurn<T>(
  store: Store,
  projects: readonly Project[],
  options: FactsOptions,
  use: (layout: Layout) => T,
): T[] {
  const resolve = projectResolver(store, projects, options)
  const results = new Map<Project, T>()
  const finish = (resolved: readonly ResolvedProject[], readersOf: ReadersOf): void => {
    for (const layout of withUsage(resolved, readersOf)) results.set(layout.project, use(layout))
  }
  // A project with others below it is likely to copy their files, and the last gains nothing by going first.
  const sharing = new Set([...projects.map(({folder, ownerOf}) => ownerOf(folder)), projects.at(-1)])
  const waiting = new Map<Project, ResolvedProject>()
  const readers = new Map<string, Set<Reader>>()

  for (const project of projects) {
    const resolved = resolve(project)
    const usage = usageOf(resolved.models.all)
    for (const [path, own] of usage.envFiles) for (const one of own) cached(readers, path, () => new Set()).add(one)
    for (const other of sharedWith(project, usage)) sharing.add(project).add(other)
    if (sharing.has(project)) {
      waiting.set(project, resolved)
      continue
    }
    finish([resolved], (path) => {
      // Who else reads another project's file is known only at the end.
      if (project.ownerOf(path) !== project) sharing.add(project)
      return readers.get(path)
    })
    store.forget(project.paths)
  }
  const rest = projects.filter((project) => sharing.has(project)).map((one) => waiting.get(one) ?? resolve(one))
  finish(rest, (path) => readers.get(path))
  return projects.map((project) => results.get(project) as T)
}

/** The owners of the files and build contexts outside a project that its compose files use. */
function sharedWith(project: Project, {envFiles, dockerfiles}: Usage): (Project | undefined)[] {
  const contexts = concat(dockerfiles.values()).map(({context}) => context)
  const paths = [...envFiles.keys(), ...dockerfiles.keys(), ...contexts.filter((one) => !isInside(project.folder, one))]
  return paths.map(project.ownerOf).filter((owner) => owner !== project)
}
