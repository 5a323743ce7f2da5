// Where git holds something other than a tracked file's text.
import {DEFAULT_READERS, readEnvDocument, type EnvDocument} from '../formats/env/file'
import {dirname, isInside, join, upward} from '../paths'
import {readBlobs} from './blobs'
import {isSealed, readable} from './disk'
import {listGit} from './git'
import type {Store} from './store'

/** Whether the index has ciphertext or a pointer for a tracked file. Git is asked only where a filter is set. */
export function isSealedInGit(store: Store, path: string): boolean {
  const {top} = store.workspace
  if (top === undefined || !isInside(top, path)) return false
  const attributes = [...upward(dirname(path), top)].map((folder) => store.text(join(folder, '.gitattributes')))
  if (!attributes.some((file) => file?.text.includes('filter='))) return false
  const id = listGit(top, dirname(path))?.tracked.get(path)?.id
  const blob = id === undefined ? undefined : readBlobs(top, [id]).get(id)
  return blob !== undefined && isSealed(blob.bytes)
}

/** The index's version of an env file whose edits git is told to overlook. */
export function envHeldByGit(store: Store, path: string): EnvDocument | undefined {
  const content = readable(store.workspace.heldByGit?.read(path))
  return store.parse(content, (file) => readEnvDocument(file, DEFAULT_READERS, true))
}
