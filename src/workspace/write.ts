import {
  accessSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  fsyncSync,
  mkdirSync,
  openSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'

import type {TextFile} from '../formats/text'
import {basename, dirname, isInside, join, relative, resolve} from '../paths'
import {Refusal} from '../refusal'
import {errorCode, hasEntry, realPath} from './disk'
import {encode} from './encoding'

export interface Write {
  readonly file: TextFile
  /** For a file that does not exist yet; one that does keeps its own. */
  readonly mode?: number
}

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  ENOTDIR: 'a part of its path is a file',
  EEXIST: 'a part of its path is a file',
  ELOOP: 'its links run in a loop',
}

/** Where a write to `path` lands: links are followed, also those that lead to nothing yet. */
export function destinationOf(path: string, hops = 0): string {
  if (hops > 40 || dirname(path) === path) return path
  const here = join(destinationOf(dirname(path), hops), basename(path))
  try {
    return destinationOf(resolve(dirname(here), readlinkSync(here)), hops + 8)
  } catch {
    return here
  }
}

/** Whether a write stays inside the folder and out of git's own files, links followed. */
export function staysInside(folder: string, path: string): boolean {
  const root = realPath(folder)
  const destination = destinationOf(path)
  return isInside(root, destination) && !/(?:^|\/)\.git(?:\/|$)/i.test(relative(root, destination))
}

/**
 * Writes every file beside its destination before it moves any into place, so that a failure leaves all the
 * old files whole.
 */
export function writeAll(writes: readonly Write[], cwd: string): void {
  const drafts: {path: string; draft: string; destination: string}[] = []
  let current = ''
  try {
    for (const {file, mode} of writes) {
      current = file.path
      const destination = destinationOf(file.path)
      const draft = join(dirname(destination), `.envctl-${process.pid}-${Date.now()}-${drafts.length}.tmp`)
      drafts.push({path: file.path, draft, destination})
      writeDraft(file, draft, destination, mode)
    }
    for (const {path, draft, destination} of drafts) {
      current = path
      renameSync(draft, destination)
    }
  } catch (error) {
    for (const {draft} of drafts) if (hasEntry(draft)) rmSync(draft)
    const cause = error instanceof Refusal ? error.message : (CAUSES[errorCode(error)] ?? errorCode(error))
    throw new Refusal(`Cannot write ${relative(cwd, current)}: ${cause}. The file is as it was.`)
  }
}

export function removeFile(path: string, cwd: string): void {
  try {
    rmSync(path)
  } catch (error) {
    throw new Refusal(`Cannot remove ${relative(cwd, path)}: ${CAUSES[errorCode(error)] ?? errorCode(error)}.`)
  }
}

function writeDraft(file: TextFile, draft: string, destination: string, mode = 0o666): void {
  const bytes = encode(file)
  if (!bytes) throw new Refusal('its code page may lack a character of the new text, so save it as UTF-8 first')
  const old = statSync(destination, {throwIfNoEntry: false})
  if (old && !old.isFile()) throw new Refusal('it is not a regular file')
  // A rename would replace a read-only file without a word.
  if (old) accessSync(destination, constants.W_OK)
  else mkdirSync(dirname(destination), {recursive: true})

  const descriptor = openSync(draft, 'wx', old ? 0o600 : mode)
  try {
    writeFileSync(descriptor, bytes)
    fsyncSync(descriptor)
  } finally {
    closeSync(descriptor)
  }
  if (!old) return
  try {
    chownSync(draft, old.uid, old.gid)
  } catch {
    // Only root may give a file away; anyone else becomes its owner, as with any editor.
  }
  chmodSync(draft, old.mode & 0o7777)
}
