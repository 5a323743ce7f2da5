import {dirname, isInside, join, upward} from '../paths'
import {isSealed} from './disk'
import {listGit, readBlobs} from './git'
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
