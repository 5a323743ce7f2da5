// Finds the way through a file by its brackets, so that the parser gets only the few expressions that matter.
import {skip, type Range} from '../../text'
import {languageOf} from '../languages'
import {stretchesOf, type Context} from '../lexer'

export interface Code {
  readonly text: string
  /** The same text, with each comment blanked and each string filled with quotes. */
  readonly bare: string
}

/** A property of an object, or a key of a pattern. */
export interface Entry extends Range {
  readonly name: string
  /** What follows the colon. A shorthand has none. */
  readonly value?: Range
}

const SPACE = /\s*/y
const KEY = /^(["']?)([A-Za-z_$][\w$]*)\1\s*(:?)/
/** How far back an opening bracket is looked for. */
const MAX_WALK = 20_000

export const isCapitals = (name: string): boolean => /^[A-Z][A-Z\d_]+$/.test(name)
export const afterSpace = ({bare}: Code, offset: number): number => skip(SPACE, bare, offset)
export const bareOf = ({bare}: Code, {start, end}: Range): string => bare.slice(start, end)

export function codeOf(text: string): Code {
  const pieces: string[] = []
  let done = 0
  for (const {start, end, context} of stretchesOf(text, languageOf('.js'))) {
    const filling = (context === 'comment' ? ' ' : '"').repeat(end - start)
    // What a template interpolates reads as a group in parentheses.
    pieces.push(text.slice(done, start), text[start] === '}' ? `)${filling.slice(1)}` : filling)
    done = end
    if (context !== 'string' || !'`}'.includes(text.charAt(start))) continue
    const tail = text[end] === '$' ? '+(' : '"'
    pieces.push(tail)
    done += tail.length
  }
  return {text, bare: (pieces.join('') + text.slice(done)).slice(0, text.length)}
}

export function contextIn({text, bare}: Code, offset: number): Context {
  if (bare[offset] === text[offset]) return 'code'
  return bare[offset] === ' ' ? 'comment' : 'string'
}

/** A line break ends an expression if it stands between an operand and a word. */
export function endsStatement(bare: string, offset: number): boolean {
  return (
    /^\n\s*[\w$@]/.test(bare.slice(offset, offset + 120)) &&
    /[\w$)\]}"]$/.test(bare.slice(Math.max(0, offset - 120), offset).trimEnd())
  )
}

/** The expression that starts here: up to a comma, the end of the statement, or a bracket that it did not open. */
export function expressionAt(code: Code, offset: number): Range {
  const start = afterSpace(code, offset)
  const marks = /[()[\]{},;\n]/g
  let depth = 0
  marks.lastIndex = start
  for (let match = marks.exec(code.bare); match; match = marks.exec(code.bare)) {
    const {0: mark, index} = match
    if ('([{'.includes(mark)) depth++
    else if (')]}'.includes(mark)) depth--
    if (depth < 0 || (depth === 0 && (',;'.includes(mark) || (mark === '\n' && endsStatement(code.bare, index)))))
      return {start, end: index}
  }
  return {start, end: code.bare.length}
}

/** The offset after the bracket that closes this one. */
export function groupEnd({bare}: Code, open: number): number {
  const brackets = /([([{])|[)\]}]/g
  let depth = 0
  brackets.lastIndex = open
  for (let match = brackets.exec(bare); match; match = brackets.exec(bare))
    if ((depth += match[1] ? 1 : -1) === 0) return brackets.lastIndex
  return bare.length
}

/** The innermost bracket that is open here, or -1. */
export function openerOf({bare}: Code, offset: number): number {
  let depth = 0
  for (let at = offset - 1; at >= Math.max(0, offset - MAX_WALK); at--) {
    if (')]}'.includes(bare.charAt(at))) depth++
    else if ('([{'.includes(bare.charAt(at)) && depth-- === 0) return at
  }
  return -1
}

/** The arguments, elements or properties after an opening bracket. */
export function itemsOf(code: Code, open: number): Range[] {
  const items: Range[] = []
  for (let at = open; at === open || code.bare[at] === ',';) {
    const item = expressionAt(code, at + 1)
    if (item.end > item.start) items.push(item)
    at = item.end
  }
  return items
}

export function entryOf(code: Code, item: Range): Entry | undefined {
  const [whole = '', quote = '', name, colon] = KEY.exec(code.text.slice(item.start, item.start + 200)) ?? []
  if (!name) return undefined
  const start = item.start + quote.length
  const value = colon ? {start: afterSpace(code, item.start + whole.length), end: item.end} : undefined
  return {name, start, end: start + name.length, value}
}

export function entriesOf(code: Code, open: number): Entry[] {
  return itemsOf(code, open).flatMap((item) => entryOf(code, item) ?? [])
}

/** The value of a constant, or the body of a function, that the file defines under this name. */
export function definitionOf(code: Code, name: string): Range | undefined {
  const word = name.replaceAll('$', '\\$')
  const match = new RegExp(`(?:const|let|var) ${word}(?::[^=\\n]{1,200})? ?=|function ${word}\\b`).exec(code.bare)
  return match ? expressionAt(code, match.index + match[0].length) : undefined
}
