// Loads the bundle with V8's code cache, which saves parsing and compiling it on every commit.
// The cache holds compiled code alone, nothing that a run has read. Without it, everything works the same.
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import {isAbsolute, join} from 'node:path'
import {Script} from 'node:vm'

import {cached} from '../collections'

const KEPT_FILES = 16
/** A cache holds what the run that wrote it needed, so this share of later runs adds what they needed too. */
const TOP_UP_SHARE = 0.05

export interface Loaded {
  readonly exports: unknown
  /** Call once the work is done, when the functions that it needed have been compiled. */
  readonly save: () => void
}

/** The bundle's own `require('./x.js')` loads a bundle beside it, in the same way. */
export function loadCached(path: string, require: NodeJS.Require): Loaded {
  const folder = cacheFolder(require)
  const beside = new Map<string, unknown>()
  const saves: (() => void)[] = []

  const load = (path: string): unknown => {
    const source = readFileSync(path, 'latin1')
    // V8 checks a cache only against the source's length, so its name has the build's hash, from the last line.
    const name = [
      source.slice(-17, -1),
      process.version,
      process.arch,
      process.argv[2] === 'check' ? 'check' : 'other',
    ].join('-')
    const cachedData = folder === undefined ? undefined : readPrivate(join(folder, name))
    const script = new Script(source, {filename: path, cachedData})
    const known = cachedData && !script.cachedDataRejected ? cachedData.length : 0
    if (folder !== undefined && (known === 0 || Math.random() < TOP_UP_SHARE)) {
      saves.push(() => {
        const data = script.createCachedData()
        if (data.length > known * 1.01) write(folder, name, data)
      })
    }
    const module = {exports: {}}
    const inner = (id: string): unknown =>
      id.startsWith('./') ? cached(beside, id, () => load(join(path, '..', id))) : require(id)
    ;(script.runInThisContext() as (...args: unknown[]) => void)(module, inner)
    return module.exports
  }
  return {exports: load(path), save: () => saves.forEach((save) => save())}
}

function cacheFolder(require: NodeJS.Require): string | undefined {
  const {ENVCTL_NO_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME} = process.env
  try {
    const home = (): string => HOME ?? (require('node:os') as typeof import('node:os')).homedir()
    const base = XDG_CACHE_HOME || LOCALAPPDATA || join(home(), '.cache')
    return ENVCTL_NO_CACHE || !isAbsolute(base) ? undefined : join(base, 'envctl')
  } catch {
    return undefined
  }
}

/** A cache is code, so one that someone else could have written is not used. */
function readPrivate(path: string): Buffer | undefined {
  try {
    const descriptor = openSync(path, 'r')
    const {uid, mode} = fstatSync(descriptor)
    const isPrivate = !process.getuid || (uid === process.getuid() && (mode & 0o077) === 0)
    const data = isPrivate ? readFileSync(descriptor) : undefined
    closeSync(descriptor)
    return data
  } catch {
    return undefined
  }
}

function write(folder: string, name: string, data: Buffer): void {
  try {
    mkdirSync(folder, {recursive: true, mode: 0o700})
    const old = readdirSync(folder)
    if (old.length >= KEPT_FILES) for (const entry of old) rmSync(join(folder, entry), {force: true})
    const draft = join(folder, `${name}.${process.pid}`)
    writeFileSync(draft, data, {mode: 0o600, flag: 'wx', flush: true})
    renameSync(draft, join(folder, name))
  } catch {
    // A home that is read-only, full or absent costs only speed.
  }
}
