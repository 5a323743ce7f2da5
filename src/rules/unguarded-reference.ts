import {isInput, isRequiredIn, type Variable} from '../contract/manifest'
import {governing, variablesOf} from '../contract/selection'
import {spanIn} from '../formats/text'
import {concat} from '../collections'
import {defineRule} from './rule'

export const unguardedReference = defineRule({
  id: 'unguarded-reference',
  severity: 'warning',
  summary: 'Compose refers to a required variable, but nowhere with :?.',
  why: 'Compose then starts the service with an empty value, where it could have refused.',
  details: 'One guarded reference is enough, since Compose checks them all before it starts anything.',
  yieldsTo: ['stale-output', 'secret-in-compose'],
  *check({stacks, contract, environment}) {
    for (const {stack, model} of stacks) {
      const uses = concat([...model.loaded.keys()].map(({file, references}) => references.map((use) => ({file, use}))))
      if (uses.length === 0 || model.unread.length > 0) continue
      const isDemanded = (variable: Variable): boolean => isInput(variable) && isRequiredIn(variable, environment)
      if (
        !uses.some(
          ({use: {reference}}) =>
            reference.operator !== ':?' && contract.variables.get(reference.name)?.some(isDemanded),
        )
      )
        continue
      const required = variablesOf(contract, stack).filter(isDemanded)
      const unguarded = new Map(governing(required).map((variable) => [variable.name, variable]))
      for (const {reference, outer} of uses.map(({use}) => use)) {
        const {name, operator} = reference
        if (!outer && (operator === ':?' || (operator === '?' && unguarded.get(name)?.allowEmpty)))
          unguarded.delete(name)
      }
      for (const {file, use} of uses) {
        const variable = unguarded.get(use.reference.name)
        if (!variable || use.outer) continue
        const {name, allowEmpty} = variable
        unguarded.delete(name)
        yield {
          at: spanIn(file, use),
          variable: name,
          message: `${name} is required, but Compose would start without it`,
          hint: `Write \${${name}${allowEmpty ? '' : ':'}?${name} is required}.`,
          also: [variable.at],
        }
      }
    }
  },
})
