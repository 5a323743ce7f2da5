import {MALFORMED, parseTemplate} from '../compose/interpolation'
import {lineEnd, skip} from '../text'
import type {EnvEntry, EnvProblem, EnvSyntax} from './entry'
import {SPACE, trimEnd} from './white-space'

const BLANKS = /[ \t\v\f\r\x85\xa0]*/y
const EXPORT = /export(?=[ \t\n\f\r])/y
const ASCII_KEY = /[\w.\-[\] \t\v\f\r\x85\xa0]*/y
/** Most lines are like this, and need none of the care that the others get. */
const SIMPLE = /([A-Za-z_]\w*)=([!#%&(-~]*)(?=\r?\n)/y
const REST_OF_LINE = /[ \t\r]*(?:#|\n|$)/y
const NEXT_ASSIGNMENT = /\n[ \t]*(?:export[ \t]+)?[A-Za-z_][\w.-]*[ \t]*=[ \t]*$/

interface Statement {
  readonly entry?: EnvEntry
  readonly problem?: EnvProblem
  readonly next: number
}

/**
 * Reads an env file as Compose does, but goes on at the next line where Compose would stop.
 *
 * @param escapable The quotes that a backslash can escape.
 */
export function readComposeEnv(text: string, escapable = `"'`): EnvSyntax {
  const entries: EnvEntry[] = []
  const problems: EnvProblem[] = []
  for (let at = skip(SPACE, text, 0); at < text.length; at = skip(SPACE, text, at)) {
    if (text[at] === '#') {
      at = lineEnd(text, at)
      continue
    }
    const {entry, problem, next} = readStatement(text, at, escapable)
    if (problem) problems.push(entry ? problem : afterQuote(text, problem, entries.at(-1)))
    if (entry) entries.push(entry)
    at = next
  }
  return {entries, problems}
}

/** Compose takes what follows a closing quote for the next name, which is not what its author sees. */
function afterQuote(text: string, problem: EnvProblem, previous: EnvEntry | undefined): EnvProblem {
  if (!previous || !/^["']/.test(previous.typed) || lineEnd(text, previous.end) < problem.start) return problem
  const mark = /^([;,])[ \t\r]*(?:#|$)/.exec(text.slice(problem.start, lineEnd(text, problem.start)))?.[1]
  const what = mark === ';' ? 'semicolon' : 'comma'
  return {
    ...problem,
    message: `Compose rejects ${mark ? `a ${what}` : 'text'} after the closing quote`,
    hint: mark
      ? `Remove the ${what}.`
      : 'Remove that text, or put the whole value in quotes of a kind that it does not hold.',
  }
}

function readStatement(text: string, start: number, escapable: string): Statement {
  SIMPLE.lastIndex = start
  const simple = SIMPLE.exec(text)
  if (simple) {
    const [name, typed, end] = [simple[1] ?? '', simple[2] ?? '', SIMPLE.lastIndex]
    const key = {start, end: start + name.length}
    return {entry: {name, key, start, end, typed, value: typed ? [typed] : []}, next: end}
  }

  const afterExport = skip(EXPORT, text, start)
  const keyStart = afterExport === start ? start : skip(BLANKS, text, afterExport)
  const stop = endOfKey(text, keyStart)
  const name = trimEnd(text.slice(keyStart, stop))
  const key = {start: keyStart, end: keyStart + name.length}
  const separator = text[stop]
  const named = {name, key, start, end: key.end, typed: ''}
  const reject = (message: string, hint: string): Statement => ({
    // A lone name before a comment still declares its variable.
    entry: separator === '#' && /^\w+$/.test(name) ? {...named, broken: true} : undefined,
    problem: {start: keyStart, end: stop, message, hint},
    next: lineEnd(text, stop),
  })

  if (separator === undefined && name) return {entry: {...named, unterminated: true}, next: stop}
  if (separator === '#') {
    return reject('Compose rejects a comment after a name that has no "="', 'Move the comment to a line of its own.')
  }
  if (separator !== '=' && separator !== ':' && separator !== '\n') {
    const what = /[!-~]/.test(separator ?? '!') ? 'a character' : 'an invisible or special character'
    return reject(
      `This line is not NAME=value: it has ${what} that Compose rejects in a name`,
      'Write NAME=value, start a comment with #, and put a value of several lines in quotes.',
    )
  }
  if (name.includes(' ')) {
    return reject('Compose rejects a name with a space in it', 'Write NAME=value, or start a comment with #.')
  }
  if (separator === '\n') return {entry: name ? named : undefined, next: stop + 1}
  return readValue(text, named, skip(BLANKS, text, stop + 1), escapable)
}

function endOfKey(text: string, start: number): number {
  let at = skip(ASCII_KEY, text, start)
  while (text.charCodeAt(at) > 0x7f) {
    const afterLetters = skip(/[\p{L}\p{N}]+/uy, text, at)
    if (afterLetters === at) break
    at = skip(ASCII_KEY, text, afterLetters)
  }
  return at
}

function readValue(text: string, named: EnvEntry, start: number, escapable: string): Statement {
  const quote = text[start]
  if (quote !== '"' && quote !== "'") {
    const line = text.slice(start, lineEnd(text, start))
    const comment = line.indexOf(' #')
    const typed = trimEnd(comment < 0 ? line : line.slice(0, comment))
    return interpolated({...named, typed, end: start + typed.length}, typed, start + line.length)
  }

  const close = closingQuote(text, start, escapable.includes(quote))
  if (close < 0) {
    const end = lineEnd(text, start)
    const escaped = text.slice(start, end).trimEnd().endsWith(`\\${quote}`)
    const hint = escaped ? 'The backslash before the last quote escapes it. Double it.' : `Add the closing ${quote}.`
    return {
      entry: {...named, typed: text.slice(start, end), end, broken: true},
      problem: {start, end: start + 1, message: 'This quote is never closed', hint, unclosed: true},
      next: end,
    }
  }
  const entry = {...named, typed: text.slice(start, close + 1), end: close + 1}
  const content = text.slice(start + 1, close).replace(/\\[^]/g, (pair) => (pair[1] === quote ? quote : pair))
  if (quote === '"') return interpolated(entry, unescape(content), close + 1)
  return {entry: {...entry, value: content ? [content] : []}, next: close + 1}
}

/** -1 if there is none, or if the quote found is plainly the one that opens a later entry's value. */
function closingQuote(text: string, open: number, hasEscapes: boolean): number {
  for (let at = open + 1; at < text.length; at++) {
    if (hasEscapes && text[at] === '\\') at++
    else if (text[at] === text[open]) {
      REST_OF_LINE.lastIndex = at + 1
      if (REST_OF_LINE.test(text) || !NEXT_ASSIGNMENT.test(text.slice(Math.max(open, at - 256), at))) return at
      // Compose reads on, and fails at the quote that ends the later value.
      return text.slice(at + 1, lineEnd(text, at)).includes(text.charAt(open)) ? -1 : at
    }
  }
  return -1
}

function interpolated(entry: EnvEntry, template: string, next: number): Statement {
  const value = parseTemplate(template, entry.start)
  const {name, key, start, end, typed} = entry
  // One inside a fallback counts only where that branch is taken, which the variables decide.
  if (!value.some((part) => typeof part !== 'string' && part.kind === 'malformed'))
    return {entry: {name, key, start, end, typed, value}, next}
  return {entry: {...entry, broken: true}, problem: {...entry.key, ...MALFORMED}, next}
}

const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
  $: '$$',
}

function unescape(content: string): string {
  return content.replace(/\\(?:([abfnrtv$\\])|0(\d{0,3}))/g, (_, letter: string | undefined, digits: string) => {
    if (letter) return ESCAPES[letter] ?? letter
    // Compose drops the zero even where the rest is no octal byte.
    return /^[0-3][0-7]{2}$/.test(digits) ? String.fromCharCode(parseInt(digits, 8)) : `\\${digits}`
  })
}
