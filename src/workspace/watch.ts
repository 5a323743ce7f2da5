import {watch, type FSWatcher} from 'node:fs'

import {basename, isInside, join} from '../paths'
import {entriesIn, SKIPPED_FOLDERS, typeOnDisk} from './disk'

export interface Watcher {
  /** From now on, watches these folders, the first ones first, and any that are made in them. */
  follow(folders: ReadonlySet<string>): void
}

/** The system has only so many watches to give. */
const MAX_FOLDERS = 2000
const MAX_NEW_FOLDERS = 200

/** @param onChange `isFolder` says that a folder came or went, with whatever was in it. */
export function openWatcher(onChange: (path: string, isFolder: boolean) => void): Watcher {
  const open = new Map<string, FSWatcher | undefined>()
  /** Git lists no folder that is still empty, so nobody asks for these. */
  const made = new Set<string>()

  const start = (folder: string): void => {
    if (open.has(folder)) return
    try {
      const watcher = watch(folder, {persistent: false}, (event, name) => notice(event, join(folder, name ?? '')))
      open.set(
        folder,
        watcher.on('error', () => watcher.close()),
      )
    } catch {
      // The editor's own notices, and saving a file, still bring the findings up to date.
      open.set(folder, undefined)
    }
  }
  const stop = (folder: string): void => {
    open.get(folder)?.close()
    open.delete(folder)
    made.delete(folder)
  }
  const startNew = (folder: string): void => {
    if (made.size >= MAX_NEW_FOLDERS || SKIPPED_FOLDERS.has(basename(folder)) || folder.includes('/.git/')) return
    made.add(folder)
    start(folder)
    for (const entry of entriesIn(folder)) if (entry.isDirectory()) startNew(join(folder, entry.name))
  }
  const notice = (event: string, path: string): void => {
    if (event !== 'rename') return onChange(path, false)
    // A watch stays with the folder that it was set on, and not with its name.
    const gone = open.has(path) ? [...open.keys()].filter((folder) => isInside(path, folder)) : []
    gone.forEach(stop)
    const isFolder = typeOnDisk(path) === 'folder'
    if (isFolder) startNew(path)
    onChange(path, isFolder || gone.length > 0)
  }
  return {
    follow(folders) {
      const wanted = new Set([...folders].slice(0, MAX_FOLDERS))
      for (const folder of wanted) made.delete(folder)
      for (const folder of [...open.keys()]) if (!wanted.has(folder) && !made.has(folder)) stop(folder)
      wanted.forEach(start)
    },
  }
}
