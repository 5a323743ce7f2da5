import {once} from '../collections'
import {basename, dirname, resolve} from '../paths'
import {Refusal} from '../refusal'
import {contentOf, type Content} from './disk'
import {listIntended, readBlobs, type Blob, type IndexEntry} from './git'
import {kindOf} from './kinds'
import {openWorkspace, type Workspace} from './workspace'

/** The ids of the empty blob, under SHA-1 and SHA-256. */
const EMPTY = /^(?:e69de29bb2d1d643|473a0f4c3be8a936)/
const MAX_LINKS = 40

/** What is about to be committed: tracked files as the index has them, and untracked local files and submodules from disk. */
export function openStaged(root: string): Workspace {
  const {workspace: disk, view} = openWorkspace(root)
  if (!view) throw new Refusal('--staged needs a git repository, and git finds none that holds this folder.')
  const blobs = new Map<string, Blob>()
  const intended = once(() => listIntended(view.top))

  const indexed = (path: string): IndexEntry | undefined => view.listingFor(path)?.tracked.get(path)
  const staged = (path: string): IndexEntry | undefined => {
    const entry = indexed(path)
    return entry && EMPTY.test(entry.id) && intended().has(path) ? undefined : entry
  }
  const prefetch = (paths: readonly string[]): void => {
    const ids = new Set(paths.flatMap((path) => indexed(path)?.id ?? []).filter((id) => !blobs.has(id)))
    for (const [id, blob] of readBlobs(view.top, [...ids])) blobs.set(id, blob)
  }
  const blobAt = (path: string): Blob | undefined => {
    prefetch([path])
    return blobs.get(staged(path)?.id ?? '')
  }
  /** Follows links as the index has them. */
  const follow = (path: string): string => {
    let at = path
    for (let hops = 0; hops < MAX_LINKS && staged(at)?.isLink; hops++) {
      at = resolve(dirname(at), blobAt(at)?.bytes.toString() ?? '')
    }
    return at
  }
  const isLocalName = (path: string): boolean => kindOf(basename(path)) === 'local'

  const read = (path: string, isLocal = isLocalName(path)): Content => {
    const real = follow(path)
    const entry = staged(real)
    if (!entry) return isLocal || view.submoduleOf(real) ? disk.read(path) : undefined
    const blob = entry.isLink ? undefined : blobAt(real)
    return blob && contentOf(path, blob.bytes, blob.size)
  }
  return {
    ...disk,
    source: 'index',
    paths: disk.paths.filter((path) => isLocalName(path) || indexed(path)),
    status: (path) => {
      if (staged(follow(path))) return 'tracked'
      const status = disk.status(path)
      return status === 'untracked' || view.submoduleOf(path) ? status : 'ignored'
    },
    read,
    isFile: (path) =>
      staged(follow(path)) !== undefined ||
      ((isLocalName(path) || view.submoduleOf(follow(path)) !== undefined) && disk.isFile(path)),
    prefetch,
  }
}
