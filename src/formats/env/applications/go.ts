import type {Ambiguity} from '../entry'
import {endsLine, escaped, firstLine, marked, type Statement} from './statement'

const HEAD = /^(?:export[ \t]+)?([^\n:=]*)[:=][ \t\v\f\x85\xa0]*/
const OWN_LINE = 'Move the comment to a line of its own, and put a value with a # in single quotes.'
const DOUBTS = {
  hyphen: {cause: 'has a "-" in its name, which godotenv rejects up to version 1.5', hint: 'Use "_" in its place.'},
  hash: {cause: 'starts with a #, which godotenv takes as the value or crashes on, by its version', hint: OWN_LINE},
  comments: {cause: 'has two comments, and up to version 1.5 godotenv keeps the first in the value', hint: OWN_LINE},
  backslash: {
    cause: 'ends in a backslash, so up to version 1.5 godotenv misses the closing quote',
    hint: 'Leave out the last backslash.',
  },
} satisfies Record<string, Ambiguity>

export function readGo(text: string): Statement {
  const [head, key = ''] = HEAD.exec(text) ?? []
  if (head === undefined) return {fault: 'no-equals'}
  if (!isName(key)) return {fault: 'name'}
  if (/\S[ \t]+\S/.test(key)) return {fault: 'spaced-name'}
  const rest = text.slice(head.length)
  const statement = {name: key.trimEnd(), ...(/^["']/.test(rest) ? readQuoted(rest) : readBare(firstLine(rest)))}
  return key.includes('-') ? {...statement, doubt: DOUBTS.hyphen} : statement
}

/** godotenv takes each byte for a character. */
function isName(key: string): boolean {
  return /^[\p{L}\p{N}_. \t\v\f\x85\xa0-]*$/u.test(Buffer.from(key).toString('latin1'))
}

function readBare(line: string): Statement {
  const [typed = '', ...comments] = line.split(/[ \t\v\f\x85\xa0]#/)
  const value = expanded(typed.trimEnd())
  if (typed.startsWith('#')) return {value, doubt: DOUBTS.hash}
  return {value, doubt: comments.length > 1 ? DOUBTS.comments : undefined}
}

function readQuoted(text: string): Statement {
  const [whole, quote = '', content = ''] = /^(["'])((?:\\[^]|(?!\1)[^\\])*)\1/.exec(text) ?? []
  if (whole === undefined) return {fault: 'unclosed'}
  const rest = text.slice(whole.length)
  const next = HEAD.exec(rest)?.[1]
  if (!endsLine(rest) && (next === undefined || !isName(next))) return {fault: 'after-quote'}

  // An escaped quote at the very end goes with the closing one, and leaves its backslash.
  const inner = content.endsWith(quote) ? content.slice(0, -1) : content
  const doubt = content.endsWith('\\') ? DOUBTS.backslash : undefined
  if (quote === "'") return {value: inner, doubt}
  const broken = inner.replace(/\\(.)/g, (pair, letter: string) => ('nr'.includes(letter) ? escaped(letter) : pair))
  return {value: expanded(broken.replace(/\\([^$])/g, '$1')), doubt}
}

/** A name in a reference has no lower-case letters. */
function expanded(value: string): string {
  return value.replace(/(\\?)\$\(?\{?([A-Z\d_]*)\}?/g, (all, backslash: string, name: string) => {
    if (backslash) return all.slice(1)
    return name ? marked(name) : all
  })
}
