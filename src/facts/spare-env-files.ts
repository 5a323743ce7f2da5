// Files in env syntax that no program loads, such as backups. They cannot drift, but they can leak.
import {DEFAULT_READERS, type EnvDocument} from '../formats/env/file'
import {basename} from '../paths'
import {spareKindOf} from '../workspace/kinds'
import {envHeldByGit, isSealedInGit} from '../workspace/sealed'
import type {Store} from '../workspace/store'
import type {Layout} from './layout'

export interface SpareEnvFile extends EnvDocument {
  /** It is a copy of a local file, and not of one that is meant to be shared. */
  readonly isLocal: boolean
}

/** Those that are tracked or staged. */
export function spareEnvFiles(store: Store, {project, inventory, readersOf}: Layout): SpareEnvFile[] {
  return project.paths.flatMap((path) => {
    const kind = path.includes('env') && !inventory.has(path) ? spareKindOf(basename(path)) : undefined
    if (!kind || readersOf(path) || store.workspace.status(path) !== 'tracked') return []
    const document = envHeldByGit(store, path) ?? store.envFor(path, DEFAULT_READERS)
    return document && !isSealedInGit(store, path) ? [{...document, isLocal: kind === 'local'}] : []
  })
}
