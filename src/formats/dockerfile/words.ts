import {MAX_DEPTH, MAX_SIZE, tooDeep, tooLarge} from '../limits'
import {skip} from '../text'

/** A `$NAME` or `${NAME…}` in a Dockerfile word. */
export interface Substitution {
  readonly name: string
  readonly modifier: string
  readonly argument: Word
}

/** Literal text, with quotes and escapes already read, between substitutions. */
export type Word = readonly (string | Substitution)[]

export interface Token {
  readonly text: string
  readonly offset: number
}

/**
 * Splits at white space outside quotes. Tokens keep their quotes and escapes.
 * @param heredocs Keeps the white space after `<<` inside its token, as in `cat << EOT`.
 */
export function splitTokens(text: string, escape: string, heredocs = false): Token[] {
  const tokens: Token[] = []
  for (let at = skip(/\s*/y, text, 0); at < text.length; at = skip(/\s*/y, text, at)) {
    const offset = at
    for (let quote = ''; at < text.length && (quote || !isSpace(text.charAt(at))); at++) {
      const char = text[at]
      if (char === escape && quote !== "'") at++
      else if (char === quote) quote = ''
      else if (!quote && (char === '"' || char === "'")) quote = char
      else if (heredocs && !quote && text.startsWith('<<', at)) at = skip(/[ \t]*/y, text, at + 2) - 1
    }
    // An escape character at the very end has nothing to escape, and is dropped.
    tokens.push({text: text.slice(offset, at > text.length ? -1 : at), offset})
  }
  return tokens
}

function isSpace(char: string): boolean {
  return char.trim() === ''
}

const NAME = /\d+|[@*#?$!-]|[\w\u00c0-\u1fff\u3040-\ud7ff]+/y
const MODIFIER = /:?[-+?]|##?|%%?|\/\/?/y

/** Reads a word as BuildKit's shell lexer does. Undefined if a quote or a `${` is not closed, or is malformed. */
export function parseWord(text: string, escape: string, origin = 0): Word | undefined {
  if (!/["'$\\`]/.test(text)) return text === '' ? [] : [text]
  let at = 0
  let malformed = false

  const readUntil = (stop: string | undefined, depth: number): Word => {
    if (depth > MAX_DEPTH) throw tooDeep(origin)
    const parts: Word[number][] = []
    let literal = ''
    let inQuotes = false
    while (at < text.length && (inQuotes || text[at] !== stop)) {
      const char = text.charAt(at++)
      if (char === '"') inQuotes = !inQuotes
      else if (char === "'" && !inQuotes) {
        const close = text.indexOf("'", at)
        malformed ||= close < 0
        literal += text.slice(at, close)
        at = close < 0 ? text.length : close + 1
      } else if (char === escape && (!inQuotes || `"$${escape}`.includes(text.charAt(at)))) literal += text.charAt(at++)
      else {
        const substitution = char === '$' ? readSubstitution(depth) : undefined
        if (substitution) parts.push(literal, substitution)
        literal = substitution ? '' : literal + char
      }
    }
    malformed ||= inQuotes || (stop !== undefined && text[at++] !== stop)
    return [...parts, literal].filter((part) => part !== '')
  }

  const take = (pattern: RegExp): string => text.slice(at, (at = skip(pattern, text, at)))

  const readSubstitution = (depth: number): Substitution | undefined => {
    const braced = take(/\{/y)
    const name = take(NAME)
    if (!braced) return name ? {name, modifier: '', argument: []} : undefined
    const modifier = take(MODIFIER)
    const argument = readUntil('}', depth + 1)
    malformed ||= name === '' || (modifier === '' && argument.length > 0)
    return {name, modifier, argument}
  }

  const word = readUntil(undefined, 0)
  return malformed ? undefined : word
}

export function expandWord(word: Word, lookup: (name: string) => string | undefined, origin = 0): string {
  let text = ''
  for (const part of word) {
    if (typeof part === 'string') text += part
    else text += substitute(part, lookup(part.name), () => expandWord(part.argument, lookup, origin))
    if (text.length > MAX_SIZE) throw tooLarge('references', origin)
  }
  return text
}

function substitute({modifier}: Substitution, value: string | undefined, argument: () => string): string {
  const isSet = value !== undefined && (value !== '' || !modifier.startsWith(':'))
  if (modifier.endsWith('-')) return isSet ? value : argument()
  if (modifier.endsWith('+')) return isSet ? argument() : ''
  return value && /^[#%/]/.test(modifier) ? edit(value, modifier, argument()) : (value ?? '')
}

/** `${A#x}`, `${A%x}` and `${A/x/y}`. A value or pattern that could make matching slow is left as it is. */
function edit(value: string, modifier: string, argument: string): string {
  const [glob = '', ...replacement] = modifier.startsWith('/') ? argument.split('/') : [argument]
  if (value.length > 256 || glob.length > 256 || glob.split('*').length > 3) return value
  const star = modifier === '#' ? '.*?' : '.*'
  const pattern = glob.replace(/[^\w]/g, (char) => (char === '*' ? star : char === '?' ? '.' : `\\${char}`))
  if (modifier.startsWith('#')) return value.replace(new RegExp(`^${pattern}`), '')
  if (modifier.startsWith('%')) return value.replace(new RegExp(`^(.*${modifier === '%' ? '' : '?'})${pattern}$`), '$1')
  return value.replace(new RegExp(pattern, modifier === '//' ? 'g' : ''), () => replacement.join('/'))
}

/** The word's text, if it substitutes nothing. */
export function literalOfWord(word: Word): string | undefined {
  return word.every((part) => typeof part === 'string') ? word.join('') : undefined
}

/** A word that reads back as `text`, whichever the escape character; undefined for a line break. */
export function quoteWord(text: string): string | undefined {
  if (/[\n\r\0]/.test(text)) return undefined
  if (/^[\w./:@,+=%-]+$/.test(text)) return text
  if (!/["$\\`]/.test(text)) return `"${text}"`
  return `'${text.replaceAll("'", `'"'"'`)}'`
}
