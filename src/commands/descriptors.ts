// Node marks the descriptors that it inherits to be closed in a child, and keeps no list of them. Linux's /proc does.
import {lstatSync, readdirSync, readlinkSync} from 'node:fs'

const OWNER_WRITES = 0o200

/** The descriptors above 2 that this process was started with, such as those of `make -j`, and what each leads to. */
export function inheritedDescriptors(): Map<number, string> {
  const open = descriptorsOf('self')
  const parents = new Set(descriptorsOf(process.ppid).values())
  // Node's event loops come first of what it opens, and a new descriptor gets the lowest free number.
  const firstOwn = Math.min(...[...open].filter(([, target]) => target.startsWith('anon_inode:')).map(([fd]) => fd))
  const isNodes = (fd: number, target: string): boolean => {
    if (fd < firstOwn) return false
    if (target === '/dev/null') return !isForWriting(fd)
    if (!target.startsWith('pipe:')) return target.startsWith('anon_inode:')
    // Node holds both ends of its own pipes, and shares them with nobody.
    const isPair = [...open].some(([other, its]) => its === target && isForWriting(other) !== isForWriting(fd))
    return isPair && !parents.has(target)
  }
  return new Map([...open].filter(([fd, target]) => fd > 2 && !isNodes(fd, target)))
}

function isForWriting(fd: number): boolean {
  return ((attempt(() => lstatSync(`/proc/self/fd/${fd}`).mode) ?? 0) & OWNER_WRITES) !== 0
}

function descriptorsOf(pid: number | 'self'): Map<number, string> {
  const folder = `/proc/${pid}/fd`
  const names = attempt(() => readdirSync(folder)) ?? []
  return new Map(
    names.flatMap((name) => {
      const target = attempt(() => readlinkSync(`${folder}/${name}`))
      return target === undefined ? [] : [[Number(name), target] as const]
    }),
  )
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}
