import {literalOf} from '../formats/compose/interpolation'
import {spanIn} from '../formats/text'
import {defineRule} from './rule'

export const templateValue = defineRule({
  id: 'template-value',
  severity: 'warning',
  summary: 'The template has a value in it.',
  why: 'A template lists names, so that each takes its value from the host. A value in it overrides the host.',
  details: 'It needs a manifest. Without one, a template with values is an example.',
  yieldsTo: ['secret-in-example', 'stale-output'],
  *check({envFiles, standardOf}) {
    for (const file of envFiles) {
      if (file.kind !== 'template' || file.foreign || !standardOf(file).isContract) continue
      for (const {name, key, value} of file.entries) {
        if (!value || literalOf(value) === '') continue
        yield {
          at: spanIn(file.file, key),
          variable: name,
          message: `${name} has a value in the template`,
          hint: 'Keep only the name here, and move the value to the example or to a default in the manifest.',
        }
      }
    }
  },
})
