// The text report as a terminal gets it. It has a bundle of its own, which a pipe never loads.
import stringWidth from 'string-width'

import type {CheckResult, Finding} from '../api'
import type {Origin} from '../check/origins'
import {groupBy} from '../collections'
import {visible} from '../formats/escape'
import {fill, NARROW} from './columns'
import {excerpts, type ExcerptOf} from './excerpt'
import {painter, summaryLine, type Painter} from './text'

/** A hint that so many findings share is printed once. */
const MANY = 3

interface Screen {
  readonly colour: boolean
  readonly width: number
}

interface Layout {
  readonly paint: Painter
  readonly width: number
  readonly placeWidth: number
  readonly levelWidth: number
}

export function screenReport(result: CheckResult, origins: readonly Origin[], screen: Screen): string {
  const fits = summaryLine(result, false).trimEnd().length <= screen.width
  return (
    screenFindings(result.findings, screen, excerpts(origins)) + summaryLine(result, screen.colour, fits ? ' ' : '\n')
  )
}

/** The findings under their files, with a blank line after each file. */
export function screenFindings(findings: readonly Finding[], {colour, width}: Screen, excerptOf?: ExcerptOf): string {
  const paint = painter(colour)
  const hints = hintsOf(findings)
  const blocks = [...groupBy(findings, ({file}) => file)].map(([file, own]) => {
    const placeWidth = own.reduce((most, finding) => Math.max(most, placeOf(finding).length), 0)
    const levelWidth = own.reduce((most, {severity}) => Math.max(most, severity.length), 0)
    const layout = {paint, width, placeWidth, levelWidth}
    const lines = own.flatMap((finding) => findingLines(finding, hints.get(finding), layout, excerptOf))
    return `${paint.underline(visible(file))}\n${lines.join('\n')}\n\n`
  })
  return blocks.join('')
}

const placeOf = ({line, column}: Finding): string => `${line}:${column}`

function hintsOf(findings: readonly Finding[]): Map<Finding, string> {
  const hints = new Map<Finding, string>()
  for (const [hint, same] of groupBy(findings, (finding) => finding.hint)) {
    const [first] = same
    if (first && same.length >= MANY) hints.set(first, `${hint} (Also for ${same.length - 1} more below.)`)
    else for (const finding of same) hints.set(finding, hint)
  }
  return hints
}

function findingLines(finding: Finding, hint: string | undefined, layout: Layout, excerptOf?: ExcerptOf): string[] {
  const {paint, width, placeWidth, levelWidth} = layout
  const {severity, rule} = finding
  const tone = severity === 'error' ? paint.red : paint.yellow
  const head = `  ${paint.dim(placeOf(finding).padEnd(placeWidth))}  ${tone(severity.padEnd(levelWidth))}  `
  const indent = width < NARROW ? 4 : placeWidth + levelWidth + 6
  const room = width - indent
  const message = wrapped(finding.message, room)
  const last = message.pop() ?? ''
  const named = stringWidth(last) + 2 + rule.length <= room ? [`${last}  ${paint.dim(rule)}`] : [last, paint.dim(rule)]
  const excerpt = excerptOf?.(finding, room - 2)
  const bar = paint.dim('│')
  const lines = [
    ...message,
    ...named,
    ...(excerpt ? [`${bar} ${excerpt.line}`, `${bar} ${tone(excerpt.marker)}`] : []),
    ...(hint ? wrapped(hint, room).map((line) => paint.dim(line)) : []),
  ]
  const first = width < NARROW ? head.trimEnd() : head + lines.shift()
  return [first, ...lines.map((line) => ' '.repeat(indent) + line)]
}

/** A word that is wider than a line is broken, after a comma or a slash if it has one. */
function wrapped(text: string, width: number): string[] {
  return fill(visible(text), width, stringWidth).flatMap((line) => {
    if (stringWidth(line) <= width) return line
    const size = stringWidth(line) > line.length ? width >> 1 : width
    return line.match(new RegExp(`.{1,${size}}$|.{1,${size - 1}}[,/]|.{1,${size}}`, 'gu')) ?? []
  })
}
