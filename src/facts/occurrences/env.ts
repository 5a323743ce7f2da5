import {hasFallback, literalOf, referencesIn} from '../../formats/compose/interpolation'
import {placeReferences} from '../../formats/compose/references'
import type {EnvEntry} from '../../formats/env/entry'
import {spanIn} from '../../formats/text'
import type {EnvFile} from '../env-files'
import type {Occurrence} from './occurrence'

export type IndexedEnvFile = Pick<EnvFile, 'file' | 'entries' | 'commented' | 'kind'>

export function envOccurrences({file, entries, commented, kind}: IndexedEnvFile): Occurrence[] {
  const found: Occurrence[] = []
  const addReferences = (entry: EnvEntry): void => {
    if (!entry.value || literalOf(entry.value) !== undefined) return
    for (const {reference, range} of placeReferences(file.text, entry.key.end, referencesIn(entry.value))) {
      const hasDefault = hasFallback(reference)
      found.push({
        kind: 'env-reference',
        role: 'read',
        name: reference.name,
        at: spanIn(file, range),
        hasDefault,
        entry,
      })
    }
  }
  for (const entry of entries) {
    const localRole = entry.value ? 'set' : 'passed'
    const role = kind === 'local' ? localRole : 'declared'
    found.push({kind: 'env-entry', role, name: entry.name, at: spanIn(file, entry.key), entry})
    addReferences(entry)
  }
  for (const entry of commented) {
    found.push({kind: 'env-comment', role: 'documented', name: entry.name, at: spanIn(file, entry.key), entry})
    addReferences(entry)
  }
  return found
}
