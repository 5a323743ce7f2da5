import {watch, type FSWatcher} from 'node:fs'

import {join} from '../paths'

export interface Watcher {
  /** From now on, watches these folders and no others. Those below them are not watched. */
  follow(folders: ReadonlySet<string>): void
}

/** The system has only so many watches to give. */
const MAX_FOLDERS = 2000

export function openWatcher(onChange: (path: string) => void): Watcher {
  const open = new Map<string, FSWatcher | undefined>()
  const start = (folder: string): FSWatcher | undefined => {
    try {
      const watcher = watch(folder, {persistent: false}, (_, name) => onChange(join(folder, name ?? '')))
      return watcher.on('error', () => watcher.close())
    } catch {
      // The editor's own notices, and saving a file, still bring the findings up to date.
      return undefined
    }
  }
  return {
    follow(folders) {
      for (const [folder, watcher] of [...open].filter(([one]) => !folders.has(one))) {
        watcher?.close()
        open.delete(folder)
      }
      for (const folder of folders) if (!open.has(folder) && open.size < MAX_FOLDERS) open.set(folder, start(folder))
    },
  }
}
