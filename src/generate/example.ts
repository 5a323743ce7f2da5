import type {Contract} from '../contract/contract'
import {isRequiredIn, type Variable} from '../contract/manifest'
import type {Reader} from '../formats/env/entry'
import {quoteEnvValue} from '../formats/env/write'
import {hashComment} from './header'
import {inputsFor, isLiveSecret, linesToText, refuse, type TargetDefinition} from './target'

export const example: TargetDefinition = {
  name: 'example',
  comment: (text) => `# ${text}`,
  render(job) {
    const {contract} = job.project
    const blocks = inputsFor(job).map((variable) => {
      const shown = (variable.example ?? variable.default)?.text
      if (shown !== undefined && isLiveSecret(contract, variable.name, shown)) {
        job.note(`${variable.name} is left empty: what the manifest shows for it looks like a real secret.`)
      } else if (shown !== undefined && quoteEnvValue(shown) === undefined) {
        const key = variable.example ? 'an example' : 'a default'
        throw refuse(
          job,
          variable,
          `has ${key} that no quoting gives to both Compose and dotenv. Give it a simpler example:.`,
        )
      }
      return linesToText(exampleLines(variable, contract, [], job.spec.environment))
    })
    return blocks.join('\n')
  },
}

/** A variable's lines in an example. A value that is unsafe to show, or that the readers disagree on, is left out. */
export function exampleLines(
  variable: Variable,
  contract: Contract,
  readers: readonly Reader[],
  environment?: string,
): string[] {
  const {name, description, deprecated} = variable
  const shown = (variable.example ?? variable.default)?.text
  const quoted = shown === undefined || isLiveSecret(contract, name, shown) ? undefined : quoteEnvValue(shown)
  const value = readers.includes('docker') && quoted !== shown ? undefined : quoted
  const isActive = deprecated === undefined && (value !== undefined || isRequiredIn(variable, environment))
  return [
    ...hashComment(description),
    ...(deprecated === undefined ? [] : hashComment(`Deprecated${deprecated ? `: ${deprecated}` : '.'}`)),
    ...(isActive ? [`${name}=${value ?? ''}`] : [`# ${name}=${value?.includes('\n') ? '' : (value ?? '')}`]),
  ]
}
