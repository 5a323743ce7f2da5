import type {Project} from '../contract/projects'
import type {Reader} from '../formats/env/entry'
import {basename, dirname, isInside, resolve} from '../paths'
import {globMatcher} from '../workspace/globs'
import {kindOf, type FileKind} from '../workspace/kinds'

export interface Item {
  readonly kind: FileKind
  readonly readers?: readonly Reader[]
  /** `files:` in `envctl.yaml` names it. */
  readonly claimed: boolean
}

/** A project's files by kind: as their names say, unless `files:` says otherwise. */
export function inventoryOf(project: Project): Map<string, Item> {
  const {folder, paths, settings} = project
  const claims = settings.files.map((claim) => ({...claim, matches: globMatcher(folder, [claim.path])}))
  // A claimed file may be one that git ignores, which discovery does not list.
  const named = settings.files
    .map(({path}) => resolve(folder, path))
    .filter((path) => isInside(folder, path) && project.ownerOf(path) === project)
  const items = new Map<string, Item>()
  for (const path of [...paths, ...named]) {
    const claim = claims.findLast(({matches}) => matches(path))
    const kind = claim?.kind ?? kindOf(basename(path)) ?? (claim?.readers && 'local')
    if (kind) items.set(path, {kind, readers: claim?.readers, claimed: claim !== undefined})
  }
  return items
}

/** The folders with an example or a template of their own, which `files:` does not claim. */
export function exampleFolders(inventory: ReadonlyMap<string, Item>): Set<string> {
  const examples = [...inventory].filter(
    ([, {kind, claimed}]) => (kind === 'example' || kind === 'template') && !claimed,
  )
  return new Set(examples.map(([path]) => dirname(path)))
}
