// A workspace as an earlier commit has it. Nothing is checked out.
import {isInside, join} from '../paths'
import {git, records, type IndexEntry} from './git'
import {openStoredFiles} from './stored-files'
import type {Workspace} from './workspace'

/** What git does not store is taken from the present workspace: submodules, and the files that `isOwn` picks. */
export function openCommit(now: Workspace, top: string, commit: string, isOwn: (path: string) => boolean): Workspace {
  const tree = listTree(top, commit)
  const stored = openStoredFiles(top, (path) => tree.get(path))
  const submodules = [...now.submodules.keys()]
  const isBorrowed = (path: string): boolean =>
    !stored.has(path) && (isOwn(path) || submodules.some((folder) => isInside(folder, path)))
  const paths = [...tree.keys()].filter(
    (path) => isInside(now.root, path) && !path.includes('/node_modules/', now.root.length),
  )
  return {
    ...now,
    source: 'commit',
    paths: [...paths, ...now.paths.filter(isBorrowed)],
    status: (path) => (stored.has(path) ? 'tracked' : isBorrowed(path) ? now.status(path) : 'ignored'),
    read: (path, isLocal) => (isBorrowed(path) ? now.read(path, isLocal) : stored.read(path)),
    isFile: (path) => (isBorrowed(path) ? now.isFile(path) : stored.has(path)),
    prefetch: stored.prefetch,
  }
}

function listTree(top: string, commit: string): Map<string, IndexEntry> {
  const entries = new Map<string, IndexEntry>()
  for (const record of records(git(top, ['ls-tree', '-r', '-z', '--full-tree', commit]))) {
    const tab = record.indexOf('\t')
    const [mode, type, id = ''] = record.slice(0, tab).split(' ')
    if (type === 'blob') entries.set(join(top, record.slice(tab + 1)), {id, isLink: mode === '120000'})
  }
  return entries
}
