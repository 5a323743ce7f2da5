import {relative} from '../paths'

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-16-in-part' | 'legacy'

/** A decoded file. `text` has no byte-order mark, and keeps its line ends. */
export interface TextFile {
  readonly path: string
  readonly text: string
  readonly encoding: Encoding
  readonly bom: boolean
  /** In a file that is UTF-16 only in part: where the first such line starts. */
  readonly wideStart?: number
}

export interface Range {
  readonly start: number
  readonly end: number
}

export interface Span extends Range {
  readonly file: TextFile
}

/** Something a reader rejects. The message never quotes the input, which may be a secret. */
export interface Problem extends Range {
  readonly message: string
  readonly hint: string
}

export interface Position {
  readonly line: number
  readonly column: number
}

export function textFile(path: string, text = ''): TextFile {
  return {path, text, encoding: 'utf-8', bom: false}
}

export function spanIn(file: TextFile, {start, end}: Range): Span {
  return {file, start, end}
}

export function startOf(file: TextFile): Span {
  return {file, start: 0, end: 0}
}

const lineStarts = new WeakMap<TextFile, number[]>()

export function positionAt(file: TextFile, offset: number): Position {
  let starts = lineStarts.get(file)
  if (!starts) {
    starts = [0]
    for (let at = file.text.indexOf('\n'); at >= 0; at = file.text.indexOf('\n', at + 1)) starts.push(at + 1)
    lineStarts.set(file, starts)
  }
  const index = lastAtOrBefore(starts, offset)
  return {line: index + 1, column: offset - (starts[index] ?? 0) + 1}
}

export function lineOf(span: Span): number {
  return positionAt(span.file, span.start).line
}

export function placeName(cwd: string, at: Span): string {
  return `${relative(cwd, at.file.path)}:${lineOf(at)}`
}

/** The index of the last of the ascending numbers that is not above `target`, or 0. */
export function lastAtOrBefore(ascending: readonly number[], target: number): number {
  let low = 0
  let high = ascending.length - 1
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if ((ascending[middle] ?? 0) <= target) low = middle
    else high = middle - 1
  }
  return low
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1
}

/** The offset of the next `\n`, or the end of the text. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset)
  return end < 0 ? text.length : end
}

export interface Line extends Range {
  /** Without its line end. */
  readonly text: string
}

export function* linesOf(text: string, from = 0): Generator<Line, void> {
  for (let start = from; start < text.length;) {
    const end = lineEnd(text, start)
    yield {start, end, text: text.slice(start, end > start && text[end - 1] === '\r' ? end - 1 : end)}
    start = end + 1
  }
}

/** Whether lines end in CR alone, so that the readers see one long line. */
export function hasBareCrLines(text: string): boolean {
  return !text.slice(0, -1).includes('\n') && /\r\s*\S/.test(text.slice(0, 4096))
}

/** Gives text that was written with `\n` the line ends that `model` has. */
export function withLineEndsOf(model: string, text: string): string {
  return model[model.indexOf('\n') - 1] === '\r' ? text.replaceAll('\n', '\r\n') : text
}

/** Adds whole lines to a text, which may lack its final line end. */
export function appendLines(text: string, lines: readonly string[]): string {
  const gap = text === '' || text.endsWith('\n') ? '' : '\n'
  return text + withLineEndsOf(text, `${gap}${lines.join('\n')}\n`)
}

/** Where a sticky pattern stops matching; `offset` itself if it does not match there. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset
  return pattern.test(text) ? pattern.lastIndex : offset
}

/** Where a word stands with no letter, digit or `_` next to it. */
export function wordRanges(text: string, word: string): Range[] {
  const ranges: Range[] = []
  for (let start = word ? text.indexOf(word) : -1; start >= 0; start = text.indexOf(word, start + 1)) {
    const end = start + word.length
    if (!/\w/.test(text.charAt(start - 1) + text.charAt(end))) ranges.push({start, end})
  }
  return ranges
}
