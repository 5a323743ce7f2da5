import type {Language} from './languages'
import {contextFinder} from './lexer'

/** Past this many names, one pattern for any word is quicker than one that lists them. */
const MAX_LISTED = 200
/** Up to this many, looking for each as plain text first is quicker still. */
const FEW = 12
/** A name that is put together at run time: `PREFIX_${x}`, "PREFIX_" + x, or a settings library's prefix. */
const PREFIX = /(?<=["'`])[A-Z][A-Z\d_]{1,80}_(?=["'`{%]|[$#]\{)/g
const PREFIX_END = /_["'`{%$#]/

/** Crosses names off as texts mention them, anywhere outside a comment. */
export function mentionTracker(names: Iterable<string>): {
  readonly left: ReadonlySet<string>
  search(text: string, language?: Language): void
} {
  const left = new Set(names)
  let pattern = /$^/g
  let listed = Infinity

  const search = (text: string, language?: Language): void => {
    if (left.size === 0) return
    if (left.size < listed) {
      listed = left.size
      const words = [...left].map((name) => name.replace(/\W/g, '\\$&'))
      pattern = left.size > MAX_LISTED ? /\w+(?:[.-]\w+)*/g : new RegExp(`\\b(?:${words.join('|')})\\b`, 'g')
      if (left.size > MAX_LISTED) listed = MAX_LISTED + 1
    }
    const contextAt = contextFinder(text, language)
    const crossOff = (name: string, offset: number): void => {
      if (left.has(name) && contextAt(offset) !== 'comment') left.delete(name)
    }
    const mayHave = left.size > FEW || [...left].some((name) => text.includes(name))
    for (const match of mayHave ? text.matchAll(pattern) : [])
      for (const word of [match[0], ...match[0].split(/[.-]/)]) crossOff(word, match.index)
    if (!language) return

    for (const match of text.includes('_') && PREFIX_END.test(text) ? text.matchAll(PREFIX) : [])
      for (const name of left) if (name.startsWith(match[0])) crossOff(name, match.index)
    // pydantic fills a field from the variable of the same name, in any case.
    if (!text.includes('BaseSettings')) return
    for (const field of text.matchAll(/^[ \t]+(\w+) ?:/gm)) crossOff(field[1]?.toUpperCase() ?? '', field.index)
  }
  return {left, search}
}
