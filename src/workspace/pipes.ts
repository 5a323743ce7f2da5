import {closeSync, openSync, readSync, statSync} from 'node:fs'

import {descriptorOf} from '../paths'

/** Whether reading it may use it up: `<(…)`, stdin, a named pipe or a device. */
export function isPipe(path: string): boolean {
  try {
    const stats = statSync(path)
    return descriptorOf(path) === undefined ? stats.isFIFO() || stats.isCharacterDevice() : !stats.isDirectory()
  } catch {
    return false
  }
}

/** Waits for all that it gives, up to a limit. */
export function drain(path: string, limit: number): Buffer {
  // A socket, which is what many programs give a child for stdin, cannot be opened again by its name.
  const inherited = descriptorOf(path)
  const descriptor = inherited ?? openSync(path, 'r')
  const buffer = Buffer.allocUnsafe(limit)
  let length = 0
  try {
    for (let got = 1; got > 0 && length < limit; length += got) got = readSome(descriptor, buffer.subarray(length))
  } finally {
    if (inherited === undefined) closeSync(descriptor)
  }
  return buffer.subarray(0, length)
}

function readSome(descriptor: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, into)
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2)
    }
  }
}
