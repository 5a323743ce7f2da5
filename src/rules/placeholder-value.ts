import {inputsNamed} from '../contract/contract'
import {looksLikeData} from '../formats/shapes/names'
import {basename} from '../paths'
import {isSecret} from '../secrets/secrecy'
import {exposureOf, isPlaceholder} from '../secrets/values'
import {defineRule} from './rule'

export const placeholderValue = defineRule({
  id: 'placeholder-value',
  severity: 'warning',
  summary: 'A secret still holds a placeholder in a named environment.',
  why: 'The example was copied and not filled in, so anyone who reads it knows the secret.',
  details: "It is an error in production, for a declared secret. The manifest's own example counts as a placeholder.",
  *check({valueSets, contract}) {
    for (const {environment, values, demanded, declared} of valueSets) {
      if (environment === undefined) continue
      for (const {name, text, at} of values.values()) {
        const secrecy = contract.secrecyOf(name)
        const [variable] = inputsNamed(contract, name)
        if (!text || !isSecret(secrecy) || looksLikeData(name) || (declared.isContract && !variable)) continue
        // Tracked defaults are expected to be overridden, and .env speaks for no environment until it is asked to.
        if (!demanded && !(at && declared.isContract && basename(at.file.path).includes(environment))) continue
        const looksUnfilled = text.includes('://')
          ? exposureOf(text, 'unknown')?.grade === 'placeholder'
          : isPlaceholder(text)
        const place = at ?? variable?.at
        if (!place || !(looksUnfilled || text === variable?.example?.text)) continue
        yield {
          at: place,
          variable: name,
          severity: environment === 'production' && secrecy === 'declared' ? 'error' : 'warning',
          message: `${name} still holds a placeholder in ${environment}`,
          hint: `Set the real value${at ? '' : ' in the environment'}.`,
        }
      }
    }
  },
})
