// Docker takes no notice of .gitignore, so a build context is listed from the disk. What git has not listed may be
// huge, and is looked into only so far.
import {opendirSync, statSync, type Dirent} from 'node:fs'

import {cached, once} from '../collections'
import {wordSet} from '../formats/name-list'
import {basename, dirname, isInside, join} from '../paths'
import {entriesIn} from './disk'
import {listGit} from './git'
import type {Workspace} from './workspace'

export interface ContextListing {
  readonly files: string[]
  /** Folders that were too large to list to their end. */
  readonly tooLarge: string[]
}

export interface ContextFilter {
  /** Whether anything below a folder matters. */
  readonly enters: (folder: string) => boolean
  /** Whether a file of this name does. */
  readonly takes: (name: string) => boolean
}

export type ListContext = (folder: string, filter: ContextFilter) => ContextListing

/** How many entries are read of one ignored folder with all below it, and of all such folders in a context. */
const TREE_LIMIT = 1000
const CONTEXT_LIMIT = 5000
/** An ignored folder with more folders in it is a store of data. They would use up the limit, and are left unread. */
const FOLDER_LIMIT = 100
const SMALL_FOLDER = 16 * 1024

const DEPENDENCIES = wordSet(`
  node_modules bower_components .pnpm-store .yarn .venv venv site-packages __pycache__ .tox .nox .mypy_cache
  .pytest_cache .ruff_cache vendor Pods deps .gradle .m2 .terraform .cache .turbo .nx .parcel-cache .dart_tool`)
const BUILD_OUTPUT = wordSet('dist build _build out target bin obj coverage .next .nuxt .output .svelte-kit .angular')

export function contextLister({root, top, paths}: Workspace): ListContext {
  const inRoot = once(() => foldersOf(paths))
  const inRepository = once(() => {
    const listing = top === undefined ? undefined : listGit(top, top)
    return foldersOf([...(listing?.tracked.keys() ?? []), ...(listing?.untracked ?? [])])
  })
  const isListed = (folder: string): boolean => (isInside(root, folder) ? inRoot() : inRepository()).has(folder)
  const entries = new Map<string, Dirent[]>()

  return (start, {enters, takes}) => {
    const found: ContextListing = {files: [], tooLarge: []}
    /** Notes a folder's files, and gives the folders in it. */
    const take = (folder: string, own: readonly Dirent[]): string[] => {
      const below: string[] = []
      for (const entry of own) {
        // A link is copied as a link, without what it leads to.
        if (entry.isFile() ? !takes(entry.name) : !entry.isDirectory()) continue
        const path = join(folder, entry.name)
        if (entry.isFile()) found.files.push(path)
        else if (entry.name === '.git') found.files.push(...(enters(path) ? [join(path, 'config')] : []))
        else if (!DEPENDENCIES.has(entry.name) || isListed(path)) below.push(path)
      }
      return below
    }
    const listed = [start]
    const unlisted: string[] = []
    for (const folder of listed) {
      const own = cached(entries, folder, () => entriesIn(folder))
      for (const path of take(folder, own).filter(enters)) (isListed(path) ? listed : unlisted).push(path)
    }
    let left = CONTEXT_LIMIT
    for (const tree of unlisted) {
      const limit = Math.min(left, TREE_LIMIT)
      const {read, isWhole} = readTree(tree, limit, enters, take)
      left -= Math.min(read, limit)
      if (!isWhole && !BUILD_OUTPUT.has(basename(tree))) found.tooLarge.push(tree)
    }
    return found
  }
}

function foldersOf(paths: readonly string[]): Set<string> {
  const folders = new Set<string>()
  for (const path of paths) for (let at = dirname(path); !folders.has(at); at = dirname(at)) folders.add(at)
  return folders
}

/** Goes level by level, as secrets tend to lie near the top. Gives how many entries it read. */
function readTree(
  tree: string,
  limit: number,
  enters: ContextFilter['enters'],
  take: (folder: string, own: Dirent[]) => string[],
): {read: number; isWhole: boolean} {
  const queue = [tree]
  let read = 0
  let isWhole = true
  for (const folder of queue) {
    const own = firstEntries(folder, limit + 1 - read)
    const below = take(folder, own)
    read += own.length
    if (read > limit) return {read, isWhole: false}
    const entered: string[] = []
    for (const path of below) if (entered.length <= FOLDER_LIMIT && enters(path)) entered.push(path)
    if (entered.length > FOLDER_LIMIT) isWhole = false
    else queue.push(...entered)
  }
  return {read, isWhole}
}

function firstEntries(folder: string, most: number): Dirent[] {
  const entries: Dirent[] = []
  try {
    // Most systems give a folder a size that grows with its entries, and to read them all at once is faster.
    const {size} = statSync(folder)
    if (size > 0 && size <= SMALL_FOLDER) return entriesIn(folder).slice(0, most)
    const open = opendirSync(folder, {bufferSize: 256})
    try {
      for (let entry = open.readSync(); entry && entries.length < most; entry = open.readSync()) entries.push(entry)
    } finally {
      open.closeSync()
    }
  } catch {
    // Docker cannot read it either.
  }
  return entries
}
