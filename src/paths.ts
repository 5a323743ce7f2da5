// Inside envctl every path is absolute, and has `/` between its parts on every system.
import * as native from 'node:path'

const slashed = (path: string): string => (native.sep === '/' ? path : path.replaceAll(native.sep, '/'))

export function resolve(folder: string, path: string): string {
  return slashed(native.resolve(folder, path))
}

/** `name` must be clean and relative. */
export function join(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`
}

export function relative(folder: string, path: string): string {
  if (isInside(folder, path)) return path.slice(join(folder, '').length) || '.'
  if (descriptorOf(path) !== undefined) return path
  return slashed(native.relative(folder, path)) || '.'
}

export function dirname(path: string): string {
  const slash = path.lastIndexOf('/')
  return path.slice(0, slash === path.indexOf('/') ? slash + 1 : slash)
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

/** Whether `path` is the folder itself, or lies below it. */
export function isInside(folder: string, path: string): boolean {
  if (!path.startsWith(folder)) return false
  return path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/')
}

/** The folder and those above it, nearest first, as far as `top`. */
export function* upward(folder: string, top?: string): Generator<string, void> {
  for (let at = folder; ; at = dirname(at)) {
    yield at
    if (at === top || dirname(at) === at) return
  }
}

/** The descriptor that a path such as `/dev/stdin` or `/dev/fd/63` stands for. */
export function descriptorOf(path: string): number | undefined {
  if (path === '/dev/stdin') return 0
  const number = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1]
  return number === undefined ? undefined : Number(number)
}
