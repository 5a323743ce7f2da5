import {
  accessSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs'

import type {TextFile} from '../formats/text'
import {basename, dirname, isInside, join, relative, resolve, upward} from '../paths'
import {Refusal} from '../refusal'
import {errorCode, hasEntry, realPath} from './disk'
import {encode} from './encoding'
import {NO_UTF8, rawPath} from './raw-path'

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
  EBUSY: 'it is in use, or a mount point',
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
 * Changes all the files or none. Each is written beside its destination before any is moved into place, and where a
 * move or a removal fails, those before it are undone.
 */
export function writeAll(writes: readonly Write[], cwd: string, removals: readonly string[] = []): void {
  const drafts: {path: string; draft: string; destination: string}[] = []
  const undoing: {path: string; undo: () => void}[] = []
  let current = ''
  const change = (path: string, act: () => void): void => {
    const undo = restorer(path)
    act()
    undoing.unshift({path, undo})
  }
  try {
    for (const {file, mode} of writes) {
      current = file.path
      if (current.includes(NO_UTF8) && !Buffer.from(rawPath(current)).equals(Buffer.from(current)))
        throw new Refusal('its path is not UTF-8')
      const destination = destinationOf(file.path)
      const draft = join(dirname(destination), `.envctl-${process.pid}-${Date.now()}-${drafts.length}.tmp`)
      drafts.push({path: file.path, draft, destination})
      const missing = [...upward(dirname(destination))].filter((folder) => !hasEntry(folder))
      undoing.unshift(...missing.map((path) => ({path, undo: () => removeIfEmpty(path)})))
      writeDraft(file, draft, destination, mode)
    }
    for (const {path, draft, destination} of drafts) {
      current = path
      change(destination, () => renameSync(draft, destination))
    }
    for (const path of removals) {
      current = path
      change(path, () => unlinkSync(path))
    }
  } catch (error) {
    for (const {draft} of drafts) if (hasEntry(draft)) rmSync(draft)
    const stuck = undoing.filter(({undo}) => !succeeds(undo)).map(({path}) => relative(cwd, path))
    const cause = error instanceof Refusal ? error.message : (CAUSES[errorCode(error)] ?? errorCode(error))
    const whole = writes.length + removals.length > 1 ? 'Every file is as it was.' : 'The file is as it was.'
    const state = stuck.length > 0 ? `These could not be put back: ${stuck.join(', ')}.` : whole
    throw new Refusal(`Cannot write ${relative(cwd, current)}: ${cause}. ${state}`)
  }
  for (const path of removals) removeIfEmpty(dirname(path))
}

/** A step that gives a path back what it holds now. */
function restorer(path: string): () => void {
  const old = statSync(path, {throwIfNoEntry: false})
  if (!old) return () => rmSync(path, {force: true})
  const bytes = readFileSync(path)
  return () => writeFileSync(path, bytes, {mode: old.mode})
}

function removeIfEmpty(folder: string): void {
  succeeds(() => rmdirSync(folder))
}

function succeeds(act: () => void): boolean {
  try {
    act()
    return true
  } catch {
    return false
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
