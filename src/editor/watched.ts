// Which changes on disk bear on a project.
import {PROJECT_FILE} from '../contract/manifest'
import {languageOf} from '../formats/source/languages'
import {basename, dirname, isInside, join, relative, resolve, upward} from '../paths'
import {readable, readFromDisk, SKIPPED_FOLDERS, typeOnDisk} from '../workspace/disk'
import {gitTop} from '../workspace/git'
import {kindOf} from '../workspace/kinds'
import type {Analysis} from './analysis'

export interface Watched {
  readonly root: string
  /** The files that were read, and git's index. */
  readonly files: ReadonlySet<string>
  /** Where files were read, and then where others lie. */
  readonly folders: readonly [ReadonlySet<string>, ReadonlySet<string>]
  readonly isScanned: boolean
}

const SETTINGS_FILE = /\.(?:ya?ml|json)$|ignore$/

/**
 * @param analysis Undefined if the project could not be read.
 * @param before What was watched, if nothing has changed on disk since.
 */
export function watchedIn(root: string, analysis?: Analysis, before?: Watched): Watched {
  const {documents = [], scan} = analysis?.facts ?? {}
  const read = [join(root, PROJECT_FILE), ...documents.map(({file}) => file.path), ...(scan?.files.keys() ?? [])]
  const files = new Set([...indexOf(root), ...read])
  const foldersOf = (paths: Iterable<string>): Set<string> =>
    new Set(
      [...new Set([...paths].map(dirname))].flatMap((one) => (isInside(root, one) ? [...upward(one, root)] : one)),
    )
  const listed = analysis?.opened.store.workspace.paths ?? []
  return {
    root,
    files,
    folders: [foldersOf(files), before?.folders[1] ?? foldersOf(listed)],
    isScanned: scan !== undefined,
  }
}

/** In a linked work tree or a submodule, `.git` is a file that names git's folder. */
function indexOf(root: string): string[] {
  const top = gitTop(root)
  if (top === undefined) return []
  const own = join(top, '.git')
  const link = typeOnDisk(own) === 'file' ? readable(readFromDisk(own)) : undefined
  const named = link && /^gitdir: (.+)/.exec(link.text)?.[1]
  return [join(named ? resolve(top, named) : own, 'index')]
}

export function bearsOn({root, files, isScanned}: Watched, path: string, isFolder: boolean): boolean {
  if (files.has(path)) return true
  if (
    !isInside(root, path) ||
    relative(root, path)
      .split('/')
      .some((name) => SKIPPED_FOLDERS.has(name))
  )
    return false
  const isSource = isScanned && languageOf(path) !== undefined
  return isFolder || isSource || kindOf(basename(path)) !== undefined || SETTINGS_FILE.test(path)
}
