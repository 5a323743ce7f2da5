import type {Ambiguity} from '../entry'

/** Why a reader rejects a statement. */
export type Fault =
  | 'name'
  | 'spaced-name'
  | 'no-equals'
  | 'bare-export'
  | 'unclosed'
  | 'several-lines'
  | 'false-opening'
  | 'after-quote'
  | 'space'
  | 'escape'

/** What an application's reader makes of the statement with which a text starts. */
export interface Statement {
  readonly fault?: Fault
  readonly name?: string
  /** Each reference or command in it is marked. Undefined for a name alone. */
  readonly value?: string
  /** The reader's releases disagree on it. */
  readonly doubt?: Ambiguity
}

/** No env file holds a NUL, so it can set what a reader substitutes apart from text. */
export const MARK = '\0'
export const COMMAND = `${MARK}()${MARK}`

export function marked(name: string, operator = '', argument = ''): string {
  return `${MARK}${name}${MARK}${operator}${argument}${MARK}`
}

const CONTROLS: Readonly<Record<string, string>> = {a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v'}

/** What a backslash before a character stands for in C. */
export function escaped(character: string): string {
  return CONTROLS[character] ?? character
}

export function firstLine(text: string): string {
  const end = text.indexOf('\n')
  return end < 0 ? text : text.slice(0, end)
}

/** Whether no more than a comment is left of the line. */
export function endsLine(rest: string): boolean {
  return /^[ \t\v\f]*(?:#|\n|$)/.test(rest)
}
