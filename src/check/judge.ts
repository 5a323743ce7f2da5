import type {Finding, Severity} from '../api'
import {compareText, uniqueBy} from '../collections'
import type {RuleId} from '../contract/rule-ids'
import {positionAt} from '../formats/text'
import {relative} from '../paths'
import type {Report, Rule} from '../rules/rule'
import {staysInside} from '../workspace/write'
import type {Facts} from './facts'
import {isSuppressed} from './suppressions'

export interface Verdict extends Report {
  readonly rule: RuleId
  readonly severity: Severity
  /** It keeps the project from being checked, so no path, comment, setting or baseline hides it. */
  readonly isFatal: boolean
}

/** Runs rules over one project, and keeps what its settings and comments let through. */
export function judge(facts: Facts, rules: readonly Rule[], isReported: (path: string) => boolean): Verdict[] {
  const {project} = facts
  const verdicts: Verdict[] = []
  for (const rule of rules) {
    const level = project.isSound ? project.settings.rules.get(rule.id) : undefined
    if (level === 'off' || (!project.isSound && !rule.readsManifests)) continue
    for (const report of rule.check(facts)) {
      const severity = level ?? report.severity ?? rule.severity
      verdicts.push({rule: rule.id, ...report, severity, isFatal: !project.isSound})
    }
  }
  if (verdicts.length === 0) return verdicts

  const misread = new Set(verdicts.filter(({eclipses}) => eclipses).map(({at}) => at.file.path))
  const distinct = uniqueBy(
    verdicts
      .filter(({at, rule, eclipses}) => eclipses ?? (!misread.has(at.file.path) || rule.startsWith('secret-')))
      .sort((a, b) => compareText(a.severity, b.severity)),
    ({rule, at, variable, message}) => [rule, at.file.path, at.start, variable ?? message].join('\0'),
  )
  const kept = withoutEchoes(distinct, rules).filter(
    ({rule, at, also, isFatal}) =>
      isFatal ||
      (isReported(at.file.path) && !isSuppressed(rule, at) && !also?.some((span) => isSuppressed(rule, span))),
  )
  return uniqueBy(kept, (verdict) => (verdict.cause === undefined ? verdict : `${verdict.rule}\0${verdict.cause}`)).map(
    (verdict) =>
      verdict.fix && !staysInside(project.folder, verdict.fix.path) ? {...verdict, fix: undefined} : verdict,
  )
}

/** One cause gives one finding: a rule gives way where one that it names says as much about the same variable. */
function withoutEchoes(verdicts: readonly Verdict[], rules: readonly Rule[]): Verdict[] {
  const key = (rule: RuleId, {at, variable}: Pick<Verdict, 'at' | 'variable'>): string =>
    `${rule}\0${at.file.path}\0${variable}`
  const levels = new Map(verdicts.toReversed().map((verdict) => [key(verdict.rule, verdict), verdict.severity]))
  const yields = new Map(rules.map(({id, yieldsTo = []}) => [id, yieldsTo]))
  return verdicts.filter(
    (verdict) =>
      !yields.get(verdict.rule)?.some((other) => {
        const level = levels.get(key(other, verdict)) ?? levels.get(key(other, {at: verdict.at}))
        return level === 'error' || level === verdict.severity
      }),
  )
}

export function toFindings(verdicts: readonly Verdict[], cwd: string): Finding[] {
  const findings = verdicts.map(({rule, severity, variable, at, message, hint, fix}): Finding => {
    const start = positionAt(at.file, at.start)
    const end = positionAt(at.file, Math.max(at.start, at.end))
    const file = relative(cwd, at.file.path)
    const place = {line: start.line, column: start.column, endLine: end.line, endColumn: end.column}
    return {rule, severity, variable: variable ?? null, file, ...place, message, hint, fixable: fix !== undefined}
  })
  return findings.sort(
    (a, b) =>
      compareText(a.file, b.file) ||
      a.line - b.line ||
      a.column - b.column ||
      compareText(a.rule, b.rule) ||
      compareText(a.variable ?? '', b.variable ?? ''),
  )
}
