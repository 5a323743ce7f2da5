import {groupBy} from '../collections'
import {isInput, isRequiredIn} from '../contract/manifest'
import {governing, variablesOf} from '../contract/selection'
import {occurrencesInModel} from '../facts/occurrences'
import {defineRule} from './rule'

export const unguardedReference = defineRule({
  id: 'unguarded-reference',
  severity: 'warning',
  summary: 'Compose refers to a required variable, but nowhere with :?.',
  why: 'Compose then starts the service with an empty value, where it could have refused.',
  details: 'One guarded reference is enough, since Compose checks them all before it starts anything.',
  yieldsTo: ['stale-output', 'secret-in-compose'],
  *check({stacks, contract, environment, occurrences}) {
    for (const {stack, model} of stacks.filter((one) => one.model.unread.length === 0)) {
      const references = occurrencesInModel(occurrences, model, 'compose-reference').filter(({use}) => !use.outer)
      const byName = groupBy(references, ({name}) => name)
      const required = variablesOf(contract, stack).filter((one) => isInput(one) && isRequiredIn(one, environment))
      for (const {name, allowEmpty, at} of governing(required)) {
        const [first] = byName.get(name) ?? []
        const operators = byName.get(name)?.map(({use}) => use.reference.operator) ?? []
        if (!first || operators.includes(':?') || (allowEmpty && operators.includes('?'))) continue
        yield {
          at: first.at,
          variable: name,
          message: `${name} is required, but Compose would start without it`,
          hint: `Write \${${name}${allowEmpty ? '' : ':'}?${name} is required}.`,
          also: [at],
        }
      }
    }
  },
})
