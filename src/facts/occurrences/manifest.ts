import {declarationsIn} from '../../contract/contract'
import type {Manifest} from '../../contract/manifest'
import {hasFallback, parseTemplate, referencesIn} from '../../formats/compose/interpolation'
import {placeReferences} from '../../formats/compose/references'
import {LimitExceeded, withinLimits} from '../../formats/limits'
import {spanIn} from '../../formats/text'
import type {Occurrence} from './occurrence'

export function manifestOccurrences(manifest: Manifest): Occurrence[] {
  const found: Occurrence[] = []
  for (const variable of declarationsIn(manifest)) {
    const {name, at, value} = variable
    found.push({kind: 'declaration', role: 'declared', name, at, variable})
    for (const {name: other} of variable.requiredIf ?? [])
      found.push({kind: 'value-reference', role: 'read', name: other.text, at: other.at, hasDefault: true, variable})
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

export function keptOccurrences(manifests: readonly Manifest[]): Occurrence[] {
  const kept = manifests.flatMap(({services = []}) => services.flatMap(({gets, keep}) => [...gets, ...keep]))
  return kept.map(({text, at}) => ({kind: 'kept', role: 'documented', name: text, at}))
}

/** Only in an adopted project does an `example` refer to other variables. */
export function exampleOccurrences(manifests: readonly Manifest[]): Occurrence[] {
  if (!manifests.some(({adopted}) => adopted)) return []
  return manifests.flatMap(declarationsIn).flatMap((variable) => {
    const {example} = variable
    const template = example?.text.includes('${') ? withinLimits(() => parseTemplate(example.text)) : undefined
    if (!example || !template || template instanceof LimitExceeded) return []
    const {file, start} = example.at
    return placeReferences(file.text, start, referencesIn(template)).map(({reference, range}): Occurrence => {
      return {kind: 'example-reference', role: 'read', name: reference.name, at: spanIn(file, range), variable}
    })
  })
}
