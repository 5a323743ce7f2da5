import type {Variable} from '../contract/manifest'
import {hashComment} from './header'
import {inputsFor, linesToText, type TargetDefinition} from './target'

export const template: TargetDefinition = {
  name: 'template',
  comment: (text) => `# ${text}`,
  render: (job) => linesToText(inputsFor(job).flatMap(templateLines)),
}

export function templateLines({name, description}: Variable): string[] {
  return [...hashComment(description), name]
}
