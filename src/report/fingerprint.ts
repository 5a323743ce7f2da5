import {createHash} from 'node:crypto'

import type {Finding} from '../api'

/** An id for each finding that survives moved lines. It is made of names alone, never of a value. */
export function fingerprints(findings: readonly Finding[]): string[] {
  const seen = new Map<string, number>()
  return findings.map(({rule, file, variable}) => {
    const key = JSON.stringify([rule, file, variable])
    const occurrence = (seen.get(key) ?? 0) + 1
    seen.set(key, occurrence)
    return createHash('sha256').update(`${key}${occurrence}`).digest('hex').slice(0, 32)
  })
}
