// Loads the bundle with V8's code cache, which saves parsing and compiling it on every commit.
// The cache holds compiled code alone, nothing that a run has read. Without it, everything works the same.
import {isAscii} from 'node:buffer'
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
import {dirname, isAbsolute, join} from 'node:path'
import {Script} from 'node:vm'
import {crc32} from 'node:zlib'

const CHECKSUM_BYTES = 4
const KEPT_FILES = 48
/** A cache holds what the run that wrote it needed, so this share of later runs adds what they needed too. */
const TOP_UP_SHARE = 0.05

export interface Loaded {
  readonly exports: unknown
  /** Call once the work is done, when the functions that it needed have been compiled. */
  readonly save: () => void
}

/** Does for a CommonJS bundle, and for those beside it that it asks for, what `require` does. */
export function loadCached(path: string, require: NodeJS.Require): Loaded {
  const bundles = new Map<string, Loaded>()
  const load = (own: string): unknown => {
    const loaded =
      bundles.get(own) ?? loadBundle(own, (id) => (id.startsWith('./') ? load(join(dirname(own), id)) : require(id)))
    bundles.set(own, loaded)
    return loaded.exports
  }
  return {exports: load(path), save: () => bundles.forEach(({save}) => save())}
}

function loadBundle(path: string, require: (id: string) => unknown): Loaded {
  const source = readFileSync(path)
  const folder = cacheFolder(require)
  // V8 compares a cache only with the source's length, so the name has the source's checksum.
  const name = [crc32(source).toString(16), process.version, process.arch].join('-')
  const cachedData = folder === undefined ? undefined : unseal(readPrivate(join(folder, name)))
  // Latin-1 decodes faster. The source escapes other characters in its patterns, so that the bundles stay ASCII.
  const text = source.toString(isAscii(source) ? 'latin1' : 'utf8')
  const script = new Script(`(function (module, require, __dirname) {${text}\n})`, {filename: path, cachedData})
  const module = {exports: {}}
  script.runInThisContext()(module, require, dirname(path))

  const known = cachedData && !script.cachedDataRejected ? cachedData.length : 0
  const save = (): void => {
    if (folder === undefined || (known > 0 && Math.random() >= TOP_UP_SHARE)) return
    const data = script.createCachedData()
    if (data.length > known * 1.01) write(folder, name, seal(data))
  }
  return {exports: module.exports, save}
}

/** Appends a checksum. V8 verifies none, and crashes on a cache that is damaged. */
function seal(data: Buffer): Buffer {
  const checksum = Buffer.alloc(CHECKSUM_BYTES)
  checksum.writeUInt32LE(crc32(data))
  return Buffer.concat([data, checksum])
}

function unseal(sealed: Buffer | undefined): Buffer | undefined {
  if (!sealed || sealed.length <= CHECKSUM_BYTES) return undefined
  const data = sealed.subarray(0, -CHECKSUM_BYTES)
  return crc32(data) === sealed.readUInt32LE(data.length) ? data : undefined
}

function cacheFolder(require: (id: string) => unknown): string | undefined {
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
