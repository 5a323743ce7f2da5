import type {Contract} from '../contract/contract'
import type {Variable} from '../contract/manifest'
import {hashComment} from './header'
import {remarksOn} from './remarks'
import {inputsFor, linesToText, type TargetDefinition} from './target'

export const template: TargetDefinition = {
  name: 'template',
  comment: (text) => `# ${text}`,
  render: (job) => linesToText(inputsFor(job).flatMap((variable) => templateLines(variable, job.project.contract))),
}

export function templateLines(variable: Variable, contract: Contract): string[] {
  return [
    ...[variable.description, ...remarksOn(variable, contract)].flatMap((text) => hashComment(text)),
    variable.name,
  ]
}
