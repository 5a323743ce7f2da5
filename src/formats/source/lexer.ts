import {cached} from '../../collections'
import {lastAtOrBefore, skip, type Range} from '../text'
import type {Language} from './languages'

export type Context = 'code' | 'comment' | 'string'

interface Stretch extends Range {
  readonly context: Context
}

/** Only where an operand may stand does a slash open a regular expression. */
const REGEX_LITERAL = String.raw`(?<=(?:[=(,:;!&|?[]|=>|\breturn) ?)/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,500}/`
const TEMPLATE_TEXT = /[^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*/y
/** In configuration and scripts of no known language, a whole line or what follows a space. */
const HASH_COMMENTS = /((?<![^\n])[ \t]*#[^\n]*| # [^\n"']{0,200}(?![^\n]))/g

const patterns = new Map<Language, RegExp>()

function tokensOf(language: Language): RegExp {
  return cached(patterns, language, () => {
    const strings = [...language.strings, ...(language.isJavaScript ? [REGEX_LITERAL] : [])]
    return new RegExp(
      `(${language.comments.join('|')})|(${strings.join('|')})${language.isJavaScript ? '|[`{}]' : ''}`,
      'g',
    )
  })
}

export function stretchesOf(text: string, language: Language | undefined): Stretch[] {
  const tokens = language ? tokensOf(language) : HASH_COMMENTS
  const stretches: Stretch[] = []
  /** For each open brace, whether it is a template literal's `${`. */
  const braces: boolean[] = []
  tokens.lastIndex = 0
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token, comment, string] = match
    const start = match.index
    if (comment ?? string) stretches.push({start, end: tokens.lastIndex, context: comment ? 'comment' : 'string'})
    else if (token === '{') braces.push(false)
    else if (token === '`' || braces.pop()) {
      const end = skip(TEMPLATE_TEXT, text, start + 1)
      stretches.push({start, end, context: 'string'})
      if (text[end] === '$') braces.push(true)
      tokens.lastIndex = end + (text[end] === '$' ? 2 : 1)
    }
  }
  return stretches
}

/** Tells code from comments and strings. The text is lexed on the first question, which most files never get. */
export function contextFinder(text: string, language: Language | undefined): (offset: number) => Context {
  let stretches: Stretch[] | undefined
  let starts: number[] = []
  return (offset) => {
    if (!stretches) {
      stretches = stretchesOf(text, language)
      starts = stretches.map(({start}) => start)
    }
    const stretch = stretches[lastAtOrBefore(starts, offset)]
    if (!stretch || offset < stretch.start || offset >= stretch.end) return 'code'
    const before = text.slice(Math.max(stretch.start, offset - 200), offset)
    return stretch.context === 'string' && language?.interpolation?.test(before) ? 'code' : stretch.context
  }
}
