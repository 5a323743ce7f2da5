import {cached} from '../../collections'
import type {Range} from '../text'
import type {Language} from './languages'
import {contextFinder} from './lexer'

export interface Read extends Range {
  readonly name: string
}

const DESTRUCTURING = String.raw`\}(?:: ?[\w.<>, ]{1,80})?\s{0,80}=\s{0,80}(?:process|Bun|import\.meta)\.env\b(?![.?[!])`
const ASSIGNED = /^(?:["'`]\s*\])?\s*=(?![=>~])/

const patterns = new Map<Language, RegExp>()

/** The variables that a source file reads. Comments, strings and assignments are no reads. */
export function readsIn(text: string, language: Language, contextAt = contextFinder(text, language)): Read[] {
  const pattern = cached(
    patterns,
    language,
    () => new RegExp([...language.reads, ...(language.isJavaScript ? [DESTRUCTURING] : [])].join('|'), 'g'),
  )
  const reads: Read[] = []
  pattern.lastIndex = 0
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const name = match.findLast((group, index) => index > 0 && group !== undefined)
    if (name === undefined) {
      if (contextAt(match.index) === 'code') reads.push(...destructured(text, match.index, contextAt))
    } else if (contextAt(match.index) === 'code') {
      const start = match.index + match[0].lastIndexOf(name)
      const end = start + name.length
      const isDeleted = /\bdel(?:ete)? (?:os\.)?$/.test(text.slice(Math.max(0, match.index - 12), match.index))
      // Vite gives every project this one.
      const isVites = name === 'BASE_URL' && text.startsWith('meta.env.', start - 9)
      if (!isDeleted && !isVites && !ASSIGNED.test(text.slice(end, end + 40))) reads.push({name, start, end})
    }
  }
  return reads
}

/** The keys of `{A, B: b, C = 1, ...rest}`, found by walking back from its closing brace. */
function destructured(text: string, close: number, contextAt: ReturnType<typeof contextFinder>): Read[] {
  const reads: Read[] = []
  let depth = 0
  let first = close
  for (let at = close - 1; at >= 0 && close - at < 20_000; at--) {
    const char = text.charAt(at)
    const context = contextAt(at)
    if (context === 'comment' || /\s/.test(char)) continue
    if (context === 'code' && depth === 0 && (char === ',' || char === '{')) {
      const [whole, name] = /^["']?([A-Za-z_]\w*)/.exec(text.slice(first, first + 256)) ?? []
      if (whole && name) reads.push({name, start: first + whole.length - name.length, end: first + whole.length})
      if (char === '{') return reads.reverse()
    } else if (context === 'code') depth += ')]}'.includes(char) ? 1 : '([{'.includes(char) ? -1 : 0
    first = at
  }
  return []
}
