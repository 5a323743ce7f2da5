import {spawnSync, type SpawnSyncReturns} from 'node:child_process'

import {MAX_SIZE} from '../formats/limits'
import {join, relative, upward} from '../paths'
import {Refusal} from '../refusal'
import {errorCode, hasEntry, readFromDisk, typeOnDisk} from './disk'

export interface IndexEntry {
  readonly id: string
  readonly isLink: boolean
}

export interface GitListing {
  readonly tracked: ReadonlyMap<string, IndexEntry>
  /** Neither tracked nor ignored. */
  readonly untracked: ReadonlySet<string>
  readonly submodules: readonly string[]
}

/** The top of the work tree that a folder lies in. */
export function gitTop(folder: string): string | undefined {
  for (const above of upward(folder)) if (hasEntry(join(above, '.git'))) return above
  return undefined
}

export class GitFailure extends Refusal {}

/** A hook inherits these, and they speak of the outer repository. */
const OUTER_VARIABLES = ['GIT_DIR', 'GIT_INDEX_FILE', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_OBJECT_DIRECTORY']

interface GitOptions {
  readonly input?: string
  readonly maxBuffer?: number
  readonly isSubmodule?: boolean
  /** Exit status 1 is git's way of saying no, and gives undefined. */
  readonly mayDecline?: boolean
}

/**
 * Git's output; undefined if it prints too much, or if `.git` is a folder with no repository in it. It runs at the top
 * of the work tree, where the relative GIT_INDEX_FILE and GIT_DIR that a hook inherits mean what they should.
 */
export function git(top: string, args: readonly string[], options: GitOptions = {}): Buffer | undefined {
  const {input, maxBuffer = Infinity, isSubmodule} = options
  // A repository's own config may name a program as its file monitor.
  const result = spawnSync('git', ['-c', 'core.fsmonitor=false', '--literal-pathspecs', ...args], {
    cwd: top,
    input,
    maxBuffer,
    env: isSubmodule
      ? {...process.env, ...Object.fromEntries(OUTER_VARIABLES.map((name) => [name, undefined]))}
      : undefined,
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
  })
  if (result.status === 0 && !result.error) return result.stdout
  if (options.mayDecline && result.status === 1) return undefined
  if (errorCode(result.error) === 'ENOBUFS' || isHollow(join(top, '.git'))) return undefined
  throw new GitFailure(`${top} is a git repository, and what it tracks cannot be told: ${reasonOf(result)}`)
}

function isHollow(path: string): boolean {
  return (
    typeOnDisk(path) === 'folder' && readFromDisk(join(path, 'HEAD')) === undefined && !hasEntry(join(path, 'objects'))
  )
}

function reasonOf({error, stderr, status, signal}: SpawnSyncReturns<Buffer>): string {
  if (errorCode(error) === 'ENOENT') return 'git is not installed, or is not on the PATH.'
  if (error && status === null) return `git does not start (${errorCode(error)}).`
  const said = stderr.toString().trim().replaceAll('\t', '  ')
  return said ? `git fails.\n${said.replace(/^(?=.)/gm, '  ')}` : `git ends with ${signal ?? `exit code ${status}`}.`
}

export function records(output: Buffer | undefined): string[] {
  return output?.toString().split('\0').slice(0, -1) ?? []
}

/** What git has at or below `within`. The files of submodules and nested repositories are left out. */
export function listGit(top: string, within: string, isSubmodule = false): GitListing | undefined {
  const args = ['ls-files', '-z', '-t', '--stage', '--others', '--exclude-standard', '--exclude=node_modules']
  const output = git(top, [...args, '--', relative(top, within)], {isSubmodule})
  if (!output) return undefined
  const tracked = new Map<string, IndexEntry>()
  const untracked = new Set<string>()
  const submodules = new Set<string>()
  for (const record of records(output)) {
    if (record.startsWith('?')) {
      if (!record.endsWith('/')) untracked.add(join(top, record.slice(2)))
    } else if (record.startsWith('160000', 2)) {
      submodules.add(join(top, record.slice(record.indexOf('\t') + 1)))
    } else {
      const tab = record.indexOf('\t')
      tracked.set(join(top, record.slice(tab + 1)), {
        id: record.slice(9, tab - 2),
        isLink: record.startsWith('120000', 2),
      })
    }
  }
  return {tracked, untracked, submodules: [...submodules]}
}

/** Ignored files outside ignored folders, and those folders with a `/` at their end. */
export function listIgnored(top: string, within: string, isSubmodule = false): string[] {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']
  return records(git(top, [...args, '--', relative(top, within)], {isSubmodule})).map((path) => join(top, path))
}

/** Files of `git add --intent-to-add`: the index holds them empty, and a commit leaves them out. */
export function listIntended(top: string): Set<string> {
  return new Set(
    records(git(top, ['diff-files', '-z', '--name-only', '--diff-filter=A'])).map((path) => join(top, path)),
  )
}

export interface Blob {
  readonly size: number
  /** Empty for a blob past the size limit. */
  readonly bytes: Buffer
}

export function readBlobs(top: string, ids: readonly string[]): Map<string, Blob> {
  const ask = (mode: string, wanted: readonly string[], limit?: number): Buffer | undefined =>
    wanted.length > 0
      ? git(top, ['cat-file', mode], {input: `${wanted.join('\n')}\n`, maxBuffer: limit})
      : Buffer.alloc(0)
  const blobs = new Map<string, Blob>()
  // Only where they are too much to take at once is it worth another process to ask for their sizes.
  let output = ask('--batch', ids, MAX_SIZE)
  if (!output) {
    for (const {id, size} of objectsIn(ask('--batch-check', ids), false))
      if (size > MAX_SIZE) blobs.set(id, {size, bytes: Buffer.alloc(0)})
    output = ask(
      '--batch',
      ids.filter((id) => !blobs.has(id)),
    )
  }
  for (const {id, ...blob} of objectsIn(output, true)) blobs.set(id, blob)
  return blobs
}

function* objectsIn(output: Buffer | undefined, hasContent: boolean): Generator<Blob & {id: string}> {
  if (!output) throw new Refusal('git cannot read the staged files. Run git status to see why.')
  for (let at = 0; at < output.length;) {
    const start = output.indexOf('\n', at) + 1 || output.length
    const [id = '', type, typedSize] = output.toString('latin1', at, start).split(' ')
    const size = Number(typedSize)
    at = hasContent && typedSize ? start + size + 1 : start
    if (type === 'blob') yield {id, size, bytes: output.subarray(start, at - 1)}
  }
}
