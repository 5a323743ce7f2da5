import {inputsNamed, isSecretName} from '../contract/contract'
import {violationOf} from '../contract/value-types'
import {isPlaceholder} from '../secrets/values'
import {malformedUrls} from './malformed-urls'
import {defineRule} from './rule'

export const invalidValue = defineRule({
  id: 'invalid-value',
  severity: 'error',
  summary: 'A value breaks its type or its limits.',
  why: 'The application would fail on it later, and less clearly.',
  details:
    'An empty value, and one that points elsewhere, are not checked. Nor is a placeholder or a secret in an example. With no type, a mistyped start of a URL in a shared env file or a compose file is a warning.',
  yieldsTo: ['stale-output', 'template-value'],
  *check(facts) {
    const {values, contract} = facts
    yield* malformedUrls(facts)
    for (const {value, file} of values) {
      const {name, text, at} = value
      if (!text) continue
      for (const variable of inputsNamed(contract, name)) {
        // A default was held to its limits when the manifest was read.
        const violation = text === variable.default?.text ? undefined : violationOf(variable, text)
        if (!violation) continue
        if (file && file.kind !== 'local' && (isSecretName(contract, name) || isPlaceholder(text))) break
        yield {
          at: at ?? variable.at,
          variable: name,
          message: `${name}${at ? '' : ' in the environment'} ${violation}`,
          hint: violation.includes('backtracks')
            ? 'Rewrite the pattern in the manifest without a repeat inside a repeat.'
            : 'Correct the value, or its declaration.',
        }
        break
      }
    }
  },
})
