import {lastAtOrBefore, linesOf, type Line, type Problem, type Range} from '../text'
import {literalOfWord, parseWord, splitTokens} from './words'

export interface Heredoc {
  readonly name: string
  readonly content: string
  /** Where the content starts in the file. */
  readonly start: number
  /** No quotes around its name keep variables from being filled in. */
  readonly expands: boolean
}

/** An instruction with its continuation lines joined. Its range takes in its heredocs. */
export interface LogicalLine extends Range {
  readonly text: string
  /** Maps an offset in `text` to one in the file. */
  readonly locate: (offset: number) => number
  readonly heredocs: readonly Heredoc[]
}

export interface LogicalLines {
  readonly escape: string
  readonly lines: readonly LogicalLine[]
  readonly problems: readonly Problem[]
}

const DIRECTIVE = /^#\s*(syntax|escape|check)\s*=(.+)$/i
const TAKES_HEREDOCS = /^(?:onbuild\s+)?(?:run|copy|add)\s/i
const HEREDOC = /^\d*<<(-?)([^<]+)$/

export function readLogicalLines(text: string): LogicalLines {
  const problems: Problem[] = []
  const escape = readEscape(text, problems)
  const lines: LogicalLine[] = []
  const physical = linesOf(text)
  const next = (): Line | undefined => physical.next().value ?? undefined

  for (let line = next(); line; line = next()) {
    if (isBlankOrComment(line)) continue
    const logical = joinContinuations(line, next, escape)
    const heredocs: Heredoc[] = []
    let {end} = logical
    for (const {name, chomp, offset, expands} of heredocsOpenedBy(logical.text)) {
      let last = next()
      while (last && (chomp ? last.text.replace(/^\t+/, '') : last.text) !== name) last = next()
      heredocs.push({name, content: text.slice(end + 1, last?.start), start: end + 1, expands})
      end = last?.end ?? text.length
      if (last) continue
      const start = logical.locate(offset)
      const hint = 'Put its closing word on a line of its own, or put quotes around a << that starts no heredoc.'
      problems.push({start, end: start + 2, message: 'This heredoc never ends', hint})
      break
    }
    lines.push({start: logical.start, end, text: logical.text, locate: logical.locate, heredocs})
  }
  return {escape, lines, problems}
}

/** Parser directives count only until the first line that is not one. */
function readEscape(text: string, problems: Problem[]): string {
  for (const line of linesOf(text)) {
    const [, name, typed = ''] = DIRECTIVE.exec(line.text.trimStart()) ?? []
    if (!name) break
    if (name.toLowerCase() !== 'escape') continue
    const value = typed.trim()
    if (value === '\\' || value === '`') return value
    const message = 'The escape directive takes only a backslash or a backtick'
    problems.push({start: line.start, end: line.end, message, hint: 'Write # escape=` or remove the line.'})
  }
  return '\\'
}

function isBlankOrComment(line: Line): boolean {
  const content = line.text.trimStart()
  return content === '' || content.startsWith('#')
}

function joinContinuations(first: Line, next: () => Line | undefined, escape: string): Omit<LogicalLine, 'heredocs'> {
  const joinedAt: number[] = []
  const fileAt: number[] = []
  const indent = first.text.length - first.text.trimStart().length
  let text = ''
  let end = first.end
  for (let line: Line | undefined = first; line; line = next()) {
    end = line.end
    if (isBlankOrComment(line)) continue
    const from = line === first ? indent : 0
    const trimmed = line.text.trimEnd()
    const continues = trimmed.endsWith(escape) && trimmed.at(-2) !== escape
    joinedAt.push(text.length)
    fileAt.push(line.start + from)
    text += line.text.slice(from, continues ? trimmed.length - 1 : undefined)
    if (!continues) break
  }
  const locate = (offset: number): number => {
    const piece = lastAtOrBefore(joinedAt, offset)
    return (fileAt[piece] ?? 0) + offset - (joinedAt[piece] ?? 0)
  }
  return {start: first.start + indent, end, text: text.trimEnd(), locate}
}

function* heredocsOpenedBy(text: string): Generator<{name: string; chomp: boolean; expands: boolean; offset: number}> {
  if (!text.includes('<<') || !TAKES_HEREDOCS.test(text)) return
  for (const token of splitTokens(text, '\\', true)) {
    const [, dash, typed] = HEREDOC.exec(token.text) ?? []
    const word = typed === undefined ? undefined : parseWord(typed.trim(), '\\')
    if (word?.length)
      yield {
        name: literalOfWord(word) ?? typed ?? '',
        chomp: dash === '-',
        expands: !/["']/.test(token.text),
        offset: token.offset,
      }
  }
}
