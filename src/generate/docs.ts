import {conditionText} from '../contract/conditions'
import {isSecretName, type Contract} from '../contract/contract'
import {whereRequired, type Variable} from '../contract/manifest'
import {assertNoSecret, linesToText, variablesFor, type TargetDefinition} from './target'

const LINE_BREAK = /\r\n|[\n\r]/

export const docs: TargetDefinition = {
  name: 'docs',
  comment: (text) => `<!-- ${text} -->`,
  render(job) {
    const rows = variablesFor(job).map((variable) => {
      assertNoSecret(job, variable)
      const {name} = variable
      const type = variable.enum?.map(code).join(', ') ?? variable.type ?? 'string'
      return [
        code(name),
        requirement(variable, job.project.contract),
        defaults(variable),
        isSecretName(job.project.contract, name) ? `${type}, secret` : type,
        description(variable),
      ]
    })
    const head = ['Variable', 'Required', 'Default', 'Type', 'Description']
    return linesToText([head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`))
  },
}

function requirement(variable: Variable, contract: Contract): string {
  const required = whereRequired(variable)
  if (required === true) return 'yes'
  const condition = conditionText(variable, contract)
  const cases = [required && required.length > 0 && `in ${required.join(', ')}`, condition && `if ${condition}`]
  return prose(cases.filter(Boolean).join(', or ')) || 'no'
}

function defaults({default: fallback, devDefault, value, random, impliedBy}: Variable): string {
  if (value) return `${code(value.text)} (fixed)`
  if (impliedBy?.value) return `${code(impliedBy.value.text)} (built from the input)`
  const shown = fallback && `${code(fallback.text)}${fallback === devDefault ? ' (development)' : ''}`
  return [shown, random && `random (${code(random.text)})`].filter(Boolean).join(', ')
}

function description({description = '', deprecated}: Variable): string {
  const warning = deprecated === undefined ? '' : `**Deprecated**${deprecated ? `: ${prose(deprecated)}` : '.'}`
  return [prose(description), warning].filter(Boolean).join(' ')
}

/** Text that renders as typed inside a table cell. An underscore inside a word means nothing to Markdown. */
function prose(text: string): string {
  return text
    .replace(/[\\`*[\]<|~$]|&(?=[#\w]+;)|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, '\\$&')
    .split(LINE_BREAK)
    .join('<br>')
}

function code(text: string): string {
  if (text === '') return '(empty)'
  const span = (line: string): string => {
    // Renderers disagree on whether a backslash before a pipe escapes it or its escape.
    if (line.includes('\\|')) return `<code>${prose(line)}</code>`
    const fence = '`'.repeat((line.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0) + 1)
    const pad = /^`|`$/.test(line) || (line.startsWith(' ') && line.endsWith(' ') && /[^ ]/.test(line)) ? ' ' : ''
    return line && fence + pad + line.replaceAll('|', '\\|') + pad + fence
  }
  return text.split(LINE_BREAK).map(span).join('<br>')
}
