import {groupBy} from '../collections'
import {findProjectFolder} from '../contract/projects'
import {dirname, isInside} from '../paths'
import {Refusal} from '../refusal'
import {hasEntry, typedPath, typeOnDisk} from '../workspace/disk'
import {gitTop, listGit} from '../workspace/git'

/** A folder to read whole, so that each file is seen in its context, and the part of it to report on. */
export interface CheckTarget {
  readonly root: string
  /** Undefined for all of it. */
  readonly paths?: readonly string[]
  /** The folder for which `--env-file` gives the values. */
  readonly focus: string
}

export function targetsOf(cwd: string, typed: readonly string[], staged: boolean): CheckTarget[] {
  if (typed.length === 0) {
    const project = findProjectFolder(cwd)
    const root = project ?? gitTop(cwd) ?? cwd
    return [{root, paths: project !== undefined || root === cwd ? undefined : [cwd], focus: cwd}]
  }
  const places = typed.map((name) => {
    const path = typedPath(cwd, name)
    const folder = typeOnDisk(path) === 'folder' ? path : dirname(path)
    const top = gitTop(folder)
    if (!hasEntry(path) && !(staged && top && listGit(top, path)?.tracked.size))
      throw new Refusal(`${name} does not exist.`)
    return {path, folder, root: findProjectFolder(folder) ?? top ?? (isInside(cwd, path) ? cwd : folder)}
  })
  return [...groupBy(places, ({root}) => root)].map(([root, own]) => ({
    root,
    paths: own.map(({path}) => path),
    focus: own[0]?.folder ?? root,
  }))
}

export function covers({paths}: CheckTarget, path: string): boolean {
  return paths?.some((place) => isInside(place, path)) ?? true
}
