import {declarationsIn} from '../../contract/contract'
import type {Manifest} from '../../contract/manifest'
import {hasFallback, referencesIn} from '../../formats/compose/interpolation'
import {placeReferences} from '../../formats/compose/references'
import {spanIn} from '../../formats/text'
import type {Occurrence} from './occurrence'

export function manifestOccurrences(manifest: Manifest): Occurrence[] {
  const found: Occurrence[] = []
  for (const variable of declarationsIn(manifest)) {
    const {name, at, value} = variable
    found.push({kind: 'declaration', role: 'declared', name, at, variable})
    if (!value) continue
    for (const {reference, range} of placeReferences(at.file.text, value.at.start, referencesIn(value.template))) {
      const hasDefault = hasFallback(reference)
      found.push({
        kind: 'value-reference',
        role: 'read',
        name: reference.name,
        at: spanIn(at.file, range),
        hasDefault,
        variable,
      })
    }
  }
  return found
}
