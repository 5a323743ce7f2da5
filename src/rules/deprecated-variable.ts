import {declarationsIn} from '../contract/contract'
import {defineRule} from './rule'

export const deprecatedVariable = defineRule({
  id: 'deprecated-variable',
  severity: 'warning',
  summary: 'A deprecated variable is set.',
  why: 'It will stop having an effect, and nothing else will say so.',
  details: 'It looks at local files, and at the host with --host-env.',
  *check({values, contract}) {
    if (
      !contract.manifests.some((manifest) => declarationsIn(manifest).some(({deprecated}) => deprecated !== undefined))
    )
      return
    for (const {value, file} of values) {
      const {name, text, at} = value
      const variable = contract.variables.get(name)?.find(({deprecated}) => deprecated !== undefined)
      if (!variable || text === '' || (file && file.kind !== 'local')) continue
      if (text === undefined && file?.entries.some((entry) => entry.name === name && !entry.value)) continue
      const advice = variable.deprecated ?? ''
      yield {
        at: at ?? variable.at,
        variable: name,
        message: `${name} is deprecated${at ? '' : ', and set in the environment'}`,
        hint:
          advice === '' ? 'Remove it.' : /^\w+$/.test(advice) ? `Use ${advice} instead.` : advice.replace(/\s+/g, ' '),
      }
    }
  },
})
