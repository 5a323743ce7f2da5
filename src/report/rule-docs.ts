import type {Rule} from '../rules/rule'
import {NARROW, row, WIDTH, wrap} from './columns'

export function ruleList(rules: readonly Rule[], width = WIDTH): string {
  const levelAt = Math.max(...rules.map(({id}) => id.length)) + 2
  const starts = [0, levelAt, width < NARROW ? 2 : levelAt + 9]
  return `${rules.flatMap(({id, severity, summary}) => row([id, severity, summary], starts, width)).join('\n')}\n`
}

function paragraphs({summary, why, details, fixes}: Rule): string[] {
  return [`${summary} ${why}`, details ?? [], fixes ? `With --fix: ${fixes}` : []].flat()
}

export function ruleText(rule: Rule, width = WIDTH): string {
  const silence = `To silence it for one entry, put this above it:\n  # envctl-ignore ${rule.id}: the reason`
  const body = paragraphs(rule).map((paragraph) => wrap(paragraph, Math.min(width, WIDTH)).join('\n'))
  return `${[`${rule.id} (${rule.severity})`, ...body, ...(rule.id === 'invalid-manifest' ? [] : [silence])].join('\n\n')}\n`
}

const PAGE_HEAD = `<!-- Generated from src/rules. Edit a rule, then run: npm test -- --update -->

# Rules

An error is something that envctl knows, and a warning something that it suspects. \`rules:\` in
[envctl.yaml](manifest.md#settings) changes a level, and a [comment](commands.md#check) silences a rule for one entry.
The levels for secrets are in [Files and secrets](files-and-secrets.md#what-counts-as-a-secret).`

/** The text of `docs/rules.md`. */
export function ruleMarkdown(rules: readonly Rule[]): string {
  const code = (text: string): string => text.replace(/\S*(?:\$|--)\S*?(?=[,.:]?(?:\s|$))/g, '`$&`')
  const table = rules.map(
    ({id, severity, summary, fixes}) => `| [${id}](#${id}) | ${severity} | ${fixes ? 'yes' : ''} | ${code(summary)} |`,
  )
  const sections = rules.map((rule) =>
    [`## ${rule.id}`, ...paragraphs(rule).map((text) => wrap(code(text), 120).join('\n'))].join('\n\n'),
  )
  return `${PAGE_HEAD}\n\n${['| Rule | Level | Fix | Finds |', '| --- | --- | --- | --- |', ...table].join('\n')}\n\n${sections.join('\n\n')}\n`
}
