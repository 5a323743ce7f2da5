import type {CheckResult, Finding} from '../api'
import {groupBy} from '../collections'
import {visible} from '../formats/escape'
import {loadChalk} from '../libraries'
import {count} from '../wording'
import type {Format} from './format'

export type Painter = Record<'red' | 'yellow' | 'green' | 'dim' | 'underline', (text: string) => string>

export function painter(colour: boolean): Painter {
  return colour
    ? new (loadChalk().Chalk)({level: 1})
    : {red: String, yellow: String, green: String, dim: String, underline: String}
}

export const text: Format = (result, {colour}) => findingsText(result.findings, colour) + summaryLine(result, colour)

export function summaryLine(result: CheckResult, colour: boolean, gap = ' '): string {
  const {findings, summary} = result
  const fixable = findings.filter((finding) => finding.fixable).length
  const advice = fixable > 0 ? `${gap}(envctl check --fix mends ${fixable})` : ''
  const paint = painter(colour)
  const tone = summary.errors > 0 ? paint.red : summary.warnings > 0 ? paint.yellow : paint.green
  return `${tone(summaryText(result))}${advice}\n`
}

function summaryText({summary: {errors, warnings, files}}: CheckResult): string {
  const counts = [errors > 0 ? count(errors, 'error') : [], warnings > 0 ? count(warnings, 'warning') : []].flat()
  return `${counts.join(' and ') || 'No problems'} in ${count(files, 'file')}`
}

/** The findings under their files, with a blank line after each file. */
export function findingsText(findings: readonly Finding[], colour: boolean): string {
  const paint = painter(colour)
  const placeOf = ({line, column}: Finding): string => `${line}:${column}`
  let out = ''
  for (const [file, own] of groupBy(findings, (finding) => finding.file)) {
    const placeWidth = own.reduce((width, finding) => Math.max(width, placeOf(finding).length), 0)
    const levelWidth = own.reduce((width, {severity}) => Math.max(width, severity.length), 0)
    out += `${paint.underline(visible(file))}\n`
    for (const finding of own) {
      const {severity, message, hint, rule} = finding
      const level = (severity === 'error' ? paint.red : paint.yellow)(severity.padEnd(levelWidth))
      out += `  ${paint.dim(placeOf(finding).padEnd(placeWidth))}  ${level}  ${visible(message)}  ${paint.dim(rule)}\n`
      out += `${' '.repeat(placeWidth + levelWidth + 6)}${paint.dim(visible(hint))}\n`
    }
    out += '\n'
  }
  return out
}
