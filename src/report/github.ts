import {visible} from '../formats/escape'
import type {Format} from './format'

const ESCAPES: Readonly<Record<string, string>> = {'%': '%25', '\r': '%0D', '\n': '%0A', ':': '%3A', ',': '%2C'}

const data = (text: string): string => visible(text.replace(/[%\r\n]/g, (char) => ESCAPES[char] ?? char))
const property = (text: string): string => visible(text.replace(/[%\r\n:,]/g, (char) => ESCAPES[char] ?? char))

/** Workflow commands, which GitHub Actions shows as annotations. */
export const github: Format = (result) => {
  const lines = result.findings.map(({severity, file, line, column, endLine, endColumn, rule, message, hint}) => {
    // The runner drops the columns of an annotation that spans lines.
    const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : ''
    const place = `file=${property(file)},line=${line}${columns},endLine=${endLine}`
    // Only ten errors and ten warnings of a step become annotations, and the log shows nothing but the text.
    const text = `${visible(file)}:${line}:${column}: ${message} (${rule})\n${hint}`
    return `::${severity} ${place},title=${property(rule)}::${data(text)}\n`
  })
  return lines.join('')
}
