import type {Facts} from '../facts/facts'
import {allOccurrences, occurrencesOf} from '../facts/occurrences'
import {printableName} from '../formats/shapes/names'
import type {Report} from './rule'

export function* ambiguousInKubernetes({occurrences}: Facts): Generator<Report> {
  for (const {name, at, unexpanded} of allOccurrences(occurrences, 'outside-reference')) {
    if (!unexpanded || !printableName(name)) continue
    if (!occurrencesOf(occurrences, name, 'outside-setting').some(({setter}) => setter === 'kubernetes')) continue
    const [message, hint] =
      unexpanded === 'braces'
        ? [`Kubernetes does not expand \${${name}}, and passes it on as it is typed`, `Write $(${name}).`]
        : [
            `$(${name}) comes before the entry that sets ${name}, so Kubernetes does not expand it`,
            `Move ${name} above this entry.`,
          ]
    yield {at, variable: name, message, hint}
  }
}
