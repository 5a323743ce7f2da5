import {spawnSync} from 'node:child_process'

import {MAX_SIZE} from '../formats/limits'
import {join, relative, upward} from '../paths'
import {Refusal} from '../refusal'
import {hasEntry} from './disk'

export interface IndexEntry {
  readonly id: string
  readonly isLink: boolean
}

export interface GitListing {
  readonly tracked: ReadonlyMap<string, IndexEntry>
  /** Neither tracked nor ignored. */
  readonly untracked: ReadonlySet<string>
}

/** The top of the work tree that a folder lies in. */
export function gitTop(folder: string): string | undefined {
  for (const above of upward(folder)) if (hasEntry(join(above, '.git'))) return above
  return undefined
}

/**
 * Git's output, or undefined if it fails or is not installed. It runs at the top of the work tree, where the
 * relative GIT_INDEX_FILE and GIT_DIR that a hook inherits mean what they should.
 */
export function git(top: string, args: readonly string[], input?: string): Buffer | undefined {
  // A repository's own config may name a program as its file monitor.
  const {status, stdout} = spawnSync('git', ['-c', 'core.fsmonitor=false', '--literal-pathspecs', ...args], {
    cwd: top,
    input,
    maxBuffer: Infinity,
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'ignore'],
  })
  return status === 0 ? stdout : undefined
}

function records(output: Buffer | undefined): string[] {
  return output?.toString().split('\0').slice(0, -1) ?? []
}

/** What git has at or below `within`. Submodules and nested repositories are left out. */
export function listGit(top: string, within: string): GitListing | undefined {
  const args = ['ls-files', '-z', '-t', '--stage', '--others', '--exclude-standard', '--exclude=node_modules']
  const output = git(top, [...args, '--', relative(top, within)])
  if (!output) return undefined
  const tracked = new Map<string, IndexEntry>()
  const untracked = new Set<string>()
  for (const record of records(output)) {
    if (record.startsWith('?')) {
      if (!record.endsWith('/')) untracked.add(join(top, record.slice(2)))
    } else if (!record.startsWith('160000', 2)) {
      const tab = record.indexOf('\t')
      tracked.set(join(top, record.slice(tab + 1)), {
        id: record.slice(9, tab - 2),
        isLink: record.startsWith('120000', 2),
      })
    }
  }
  return {tracked, untracked}
}

/** Ignored files outside ignored folders, and those folders with a `/` at their end. */
export function listIgnored(top: string, within: string): string[] {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']
  return records(git(top, [...args, '--', relative(top, within)])).map((path) => join(top, path))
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
  const ask = (mode: string, wanted: readonly string[]): Buffer => {
    const output = wanted.length > 0 ? git(top, ['cat-file', mode], `${wanted.join('\n')}\n`) : Buffer.alloc(0)
    if (!output) throw new Refusal('git cannot read the staged files. Run git status to see why.')
    return output
  }
  const blobs = new Map<string, Blob>()
  const small: [id: string, size: number][] = []
  for (const line of ask('--batch-check', ids).toString().split('\n')) {
    const [id = '', type, size] = line.split(' ')
    if (type !== 'blob') continue
    if (Number(size) > MAX_SIZE) blobs.set(id, {size: Number(size), bytes: Buffer.alloc(0)})
    else small.push([id, Number(size)])
  }
  const output = ask(
    '--batch',
    small.map(([id]) => id),
  )
  let at = 0
  for (const [id, size] of small) {
    const start = output.indexOf('\n', at) + 1
    blobs.set(id, {size, bytes: output.subarray(start, start + size)})
    at = start + size + 1
  }
  return blobs
}
