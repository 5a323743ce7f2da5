import type {Project} from '../contract/projects'
import {basename, dirname, isInside, upward} from '../paths'
import {isEnvKind, kindOf} from '../workspace/kinds'
import type {CheckTarget} from './targets'

/**
 * Whether the shell gives a folder's values: it does for the application at or above each checked place, or, where
 * there is none, for all below that place.
 */
export function hostTest(
  {root, paths = [root]}: CheckTarget,
  projects: readonly Project[],
): (folder: string) => boolean {
  const marksApplication = (path: string): boolean => {
    const kind = kindOf(basename(path))
    return kind === 'compose' || isEnvKind(kind)
  }
  const applications = new Set([
    ...projects.filter(({contract}) => contract.variables.size > 0).map(({folder}) => folder),
    ...projects.flatMap((project) => project.paths.filter(marksApplication).map(dirname)),
  ])
  const homes = paths.map((place) => ({place, home: [...upward(place, root)].find((one) => applications.has(one))}))
  return (folder) => homes.some(({place, home}) => (home === undefined ? isInside(place, folder) : home === folder))
}
