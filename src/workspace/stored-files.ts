// Files as git stores them, in its index or in a commit.
import {dirname, resolve} from '../paths'
import {contentOf, type Content} from './disk'
import {readBlobs, type Blob, type IndexEntry} from './git'

export interface StoredFiles {
  /** Follows links as git has them. */
  follow(path: string): string
  has(path: string): boolean
  read(path: string): Content
  prefetch(paths: readonly string[]): void
}

const MAX_LINKS = 40

export function openStoredFiles(top: string, entryOf: (path: string) => IndexEntry | undefined): StoredFiles {
  const blobs = new Map<string, Blob>()
  const prefetch = (paths: readonly string[]): void => {
    const ids = new Set(paths.flatMap((path) => entryOf(path)?.id ?? []).filter((id) => !blobs.has(id)))
    for (const [id, blob] of readBlobs(top, [...ids])) blobs.set(id, blob)
  }
  const blobAt = (path: string): Blob | undefined => {
    prefetch([path])
    return blobs.get(entryOf(path)?.id ?? '')
  }
  const follow = (path: string): string => {
    let at = path
    for (let hops = 0; hops < MAX_LINKS && entryOf(at)?.isLink; hops++)
      at = resolve(dirname(at), blobAt(at)?.bytes.toString() ?? '')
    return at
  }
  const read = (path: string): Content => {
    const real = follow(path)
    const blob = entryOf(real)?.isLink ? undefined : blobAt(real)
    return blob && contentOf(path, blob.bytes, blob.size)
  }
  return {follow, has: (path) => entryOf(follow(path)) !== undefined, read, prefetch}
}
