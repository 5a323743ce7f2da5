import {relative} from 'node:path'

import {onProgress} from '../progress'
import {showStatus, widthOf} from './terminal'

const DELAY_MS = 1000
const INTERVAL_MS = 100

/** Runs a job. Once it has taken a second, a terminal shows where it is. */
export async function withProgress<T>(job: () => T | Promise<T>): Promise<T> {
  const start = Date.now()
  let due = start + DELAY_MS
  onProgress((path) => {
    const now = Date.now()
    if (now < due) return
    due = now + INTERVAL_MS
    const width = process.env.TERM === 'dumb' ? undefined : widthOf('stderr')
    if (width === undefined) onProgress(undefined)
    else showStatus(statusLine(relative('', path) || '.', now - start, width))
  })
  try {
    return await job()
  } finally {
    onProgress(undefined)
    showStatus('')
  }
}

/** It must not fill the line: one that wraps cannot be wiped. */
function statusLine(path: string, elapsed: number, width: number): string {
  const head = `Reading (${Math.floor(elapsed / 1000)}s) `
  return head + path.replace(/[^ -~]/g, '?').slice(head.length + 1 - width)
}
