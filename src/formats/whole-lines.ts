// Adding and cutting whole lines, so that the one undoes the other, also where the last line has no line end.
import {appendLines, lineEnd, linesOf, lineStart, withLineEndsOf, type Line, type Range} from './text'

/** Where the line ends on which an offset stands, before any CR. */
export function contentEnd(text: string, offset: number): number {
  const end = lineEnd(text, offset)
  return text[end - 1] === '\r' ? end - 1 : end
}

/** Adds lines after the one on which an offset stands. */
export function insertLines(text: string, offset: number, lines: readonly string[]): string {
  if (text === '') return appendLines(text, lines)
  const at = contentEnd(text, offset)
  // Where line ends are mixed, that line keeps its own.
  const model = at < text.length ? text.slice(at, at + 2) : text
  return text.slice(0, at) + withLineEndsOf(model, lines.map((line) => `\n${line}`).join('')) + text.slice(at)
}

function lineAbove(text: string, start: number): Line | undefined {
  return start === 0 ? undefined : (linesOf(text, lineStart(text, start - 1)).next().value ?? undefined)
}

/** The comment lines right above a line, top first. They end at an entry that is commented out. */
export function commentsAbove(text: string, offset: number): Line[] {
  const found: Line[] = []
  const isProse = (line: string): boolean =>
    /^\s*#/.test(line) && !/^[\s#-]*(?:export )?(?:[\w.-]+=|[A-Z][A-Z\d]*_\w+(?::|$)|envctl:)/.test(line)
  let line = lineAbove(text, lineStart(text, offset))
  for (; line && isProse(line.text); line = lineAbove(text, line.start)) found.unshift(line)
  return found
}

/** Where an entry starts, with its own comments. Those that head the file, or several entries, are not its own. */
export function startWithComments(text: string, {start, end}: Range): number {
  const [first] = commentsAbove(text, start)
  const indent = (line = ''): number => line.search(/\S/)
  const own = text.slice(lineStart(text, start), lineEnd(text, start))
  const next = linesOf(text, lineEnd(text, end) + 1).next().value?.text ?? ''
  const headsMore = /^\s*[^\s#]/.test(next) && indent(next) >= indent(own)
  return !first || first.start === 0 || headsMore || indent(first.text) !== indent(own) ? start : first.start
}

/** Without the lines that a range touches, and without a blank line that only set them apart. */
export function cutLines(text: string, range: Range): string {
  let start = lineStart(text, range.start)
  const end = lineEnd(text, range.end)
  const above = lineAbove(text, start)
  const below = linesOf(text, end + 1).next().value?.text ?? ''
  if (above?.text.trim() === '' && below.trim() === '') start = above.start
  if (end < text.length) return text.slice(0, start) + text.slice(end + 1)
  return text.slice(0, start).replace(/\r?\n$/, '')
}
