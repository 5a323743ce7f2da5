import {cached, once} from '../collections'
import type {Project} from '../contract/projects'
import {basename, dirname, isInside, join, upward} from '../paths'
import {kindOf} from '../workspace/kinds'
import type {Workspace} from '../workspace/workspace'

export type NeighboursIn = (folder: string, project: Project) => {path: string; owner: Project}[]

/** Finds the local env files of other projects in a folder. A build context takes no notice of who owns what. */
export function neighbourFinder({root, paths}: Workspace): NeighboursIn {
  const below = once(() => {
    const byFolder = new Map<string, string[]>()
    for (const path of paths.filter((path) => kindOf(basename(path)) === 'local')) {
      for (const folder of upward(dirname(path), root)) cached(byFolder, folder, () => []).push(path)
    }
    return byFolder
  })
  return (folder, project) => {
    // What lies above the workspace is not listed, so only the usual name is tried there.
    if (!isInside(root, folder)) return [{path: join(folder, '.env'), owner: project}]
    return (below().get(folder) ?? []).flatMap((path) => {
      const owner = project.ownerOf(path)
      return owner && owner !== project ? [{path, owner}] : []
    })
  }
}
