// A name that is not UTF-8 loses bytes when it becomes a string. Its folder's listing has them.
import {readdirSync} from 'node:fs'

/** What stands for such bytes in a string. */
export const NO_UTF8 = '\uFFFD'

/** The path as the file system knows it. */
export function rawPath(path: string): string | Buffer {
  return path.includes(NO_UTF8) ? (rawPaths(path)[0] ?? path) : path
}

/** Several names can become one string. */
export function rawPaths(path: string): Buffer[] {
  const [first = '', ...names] = path.split('/')
  return names.reduce(
    (folders: Buffer[], name) =>
      folders.flatMap((folder) => {
        const start = Buffer.concat([folder, Buffer.from('/')])
        const own = name.includes(NO_UTF8)
          ? namesIn(start).filter((raw) => raw.toString() === name)
          : [Buffer.from(name)]
        return own.map((raw) => Buffer.concat([start, raw]))
      }),
    [Buffer.from(first)],
  )
}

function namesIn(folder: Buffer): Buffer[] {
  try {
    return readdirSync(folder, 'buffer')
  } catch {
    return []
  }
}
