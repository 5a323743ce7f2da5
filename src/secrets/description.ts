import {looksRandom} from '../formats/shapes/randomness'
import {exposureOf} from './values'

const MAX_LENGTH = 400
/** A rule, or a title set between rules: `#####`, `--- Mail ---`. */
const DECORATION = /^[\s#*=~_+|─━═-]*$|^[#*=~─━═-]{2,}.*[#*=~─━═-]{2}$/

/** A description from the comments at an entry; undefined if they are only a heading, or may hold a secret. */
export function describe(
  above: readonly string[],
  after: string,
  hasSecret: (text: string) => boolean,
): string | undefined {
  const lines = above
    .map((line) => line.replace(/^#+/, '').trim())
    .filter((line) => !/envctl|^(?:syntax|escape|check)=|^!/.test(line))
  // A bare `#` parts paragraphs, where any other decoration closes a heading.
  const own = lines.slice(
    lines.findLastIndex((line, at) => DECORATION.test(line) && (line !== '' || above[at] !== '#')) + 1,
  )
  // A line break stays where it is all that parts two sentences, or two items of a list.
  const text = [...own, after]
    .map((line) => line.replace(/\s+/g, ' '))
    .filter(Boolean)
    .join('\n')
    .replace(/\n(?=[a-z(])|(?<=[.,!?])\n(?![-*\d])/g, ' ')
  const words = text.split(/\s/)
  const isSecret = (word: string): boolean =>
    exposureOf(word, 'unknown') !== undefined || word.split(/[=:/"'`,()]/).some((piece) => looksRandom(piece, 16))
  if (text === '' || hasSecret(text) || words.some(isSecret)) return undefined
  if (text.length <= MAX_LENGTH) return text
  const head = text.slice(0, MAX_LENGTH)
  return head.includes('. ') ? head.slice(0, head.lastIndexOf('. ') + 1) : `${head.slice(0, head.lastIndexOf(' '))} …`
}
