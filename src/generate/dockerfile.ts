import {isSecretName} from '../contract/contract'
import {defaultIn} from '../contract/manifest'
import {literalOf} from '../formats/compose/interpolation'
import {quoteWord} from '../formats/dockerfile/words'
import {hashComment} from './header'
import {assertNoSecret, linesToText, refuse, variablesFor, type TargetDefinition} from './target'

export const dockerfile: TargetDefinition = {
  name: 'dockerfile',
  comment: (text) => `# ${text}`,
  render(job) {
    const lines = variablesFor(job).flatMap((variable) => {
      const {name, description, scopes, value} = variable
      if (!scopes.includes('build')) return []
      if (isSecretName(job.project.contract, name)) {
        return [
          ...hashComment(description),
          `# ${name} is a secret, so it is no build argument. Give it to the one step that needs it:`,
          `#   RUN --mount=type=secret,id=${name.toLowerCase()},env=${name} COMMAND`,
        ]
      }
      assertNoSecret(job, variable)
      if (!/^\w+$/.test(name)) throw refuse(job, variable, 'has a name that a Dockerfile cannot refer to. Rename it.')
      // A value that is built from other variables comes through compose's build.args.
      const text = value ? literalOf(value.template) : defaultIn(variable, job.spec.environment)?.text
      const word = text === undefined ? '' : quoteWord(text)
      if (word === undefined)
        throw refuse(
          job,
          variable,
          `has a ${value ? 'value' : 'default'} with a line break, which a Dockerfile cannot carry.`,
        )
      return [...hashComment(description), `ARG ${name}${word && `=${word}`}`, `ENV ${name}=\${${name}}`]
    })
    if (lines.length === 0) job.note('No variable has scope: build, so the dockerfile output is empty.')
    return linesToText(lines)
  },
}
