import {fstatSync, readFileSync, writeSync} from 'node:fs'

import {visibleLines} from '../formats/escape'
import {Refusal} from '../refusal'
import {fold} from '../report/columns'
import {errorCode} from '../workspace/disk'

type Stream = 'stdout' | 'stderr'

const DESCRIPTORS = {stdout: 1, stderr: 2}
const MIN_WIDTH = 20
const USUAL_WIDTH = 80

let hasStatus = false

/** Asks the descriptor first: setting up `process.stdout` costs more than checking a small project. */
export function isTerminal(stream: Stream): boolean {
  try {
    return fstatSync(DESCRIPTORS[stream]).isCharacterDevice() && process[stream].isTTY
  } catch {
    return false
  }
}

export function wantsColour(stream: Stream): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(stream)
}

/** Undefined if the stream is no terminal. One that does not know its size, as in a container, gives 0 columns. */
export function widthOf(stream: Stream): number | undefined {
  if (!isTerminal(stream)) return undefined
  return Math.max(MIN_WIDTH, process[stream].columns || Number(process.env.COLUMNS) || USUAL_WIDTH)
}

/** Shows a line of ASCII on stderr until the next one, or any other output, takes its place. */
export function showStatus(text: string): void {
  if (text === '' && !hasStatus) return
  process.stderr.write(`\r${text}\x1b[K`)
  hasStatus = text !== ''
}

/** False if the text could not be written. A reader that has gone away, as `head` does, is no failure. */
function write(stream: Stream, text: string): boolean {
  showStatus('')
  if (isTerminal(stream)) {
    process[stream].write(text)
    return true
  }
  const bytes = Buffer.from(text)
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(DESCRIPTORS[stream], bytes, at)
    } catch (error) {
      const code = errorCode(error)
      if (code !== 'EAGAIN') return ['EPIPE', 'EBADF', 'EOF', 'ECONNRESET'].includes(code)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2)
    }
  }
  return true
}

/** Writes a result, which must already be safe for a terminal. */
export function print(text: string): void {
  if (!write('stdout', text)) throw new Refusal('Cannot write to stdout. Is the disk full?')
}

export function printError(text: string): void {
  write('stderr', text)
}

/** Prose, wrapped if it goes to a terminal. */
export function fitted(text: string, stream: Stream): string {
  const width = widthOf(stream)
  return width === undefined ? text : fold(text, width)
}

/** Writes anything that is no result. */
export function tell(...notes: readonly string[]): void {
  if (notes.length > 0) printError(fitted(`${visibleLines(notes.join('\n'))}\n`, 'stderr'))
}

/** Whether this process is in its terminal's foreground group, which gets the keyboard's signals as a whole. */
export function isForeground(): boolean {
  try {
    const stat = readFileSync('/proc/self/stat', 'latin1')
    const [, , group, , , foreground] = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    return group === foreground
  } catch {
    return process.stdin.isTTY
  }
}
