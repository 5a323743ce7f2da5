// The call around an argument, found in the text alone. Every search is bounded, so that broken code costs little.
import type {Range} from '../text'

export interface Call extends Range {
  /** With its receivers and its bracket, as in `os.environ[`. */
  readonly callee: string
  readonly args: readonly string[]
}

const MAX_LENGTH = 2000
const TOKEN = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|(?:#|\/\/) [^\n]*|[()[\]{},]/g
const RECEIVER = /[\w.:$?!>-]/

/** `open` is the offset of the bracket that opens the arguments. */
export function callAt(text: string, open: number): Call {
  let start = open
  while (open - start < 80 && RECEIVER.test(text.charAt(start - 1))) start--
  while (text[start] === '!') start++
  const callee = text.slice(start, open + 1)
  const rest = text.slice(open + 1, open + MAX_LENGTH)
  const args: string[] = []
  let depth = 0
  let from = 0
  for (const {0: token, index} of rest.matchAll(TOKEN)) {
    if ('([{'.includes(token)) depth++
    else if (')]}'.includes(token)) depth--
    if (depth < 0 || (depth === 0 && token === ',')) {
      const argument = rest.slice(from, index).replace(/^[ \t]*(?:#|\/\/) .*/gm, '')
      if (argument.trim() !== '') args.push(argument.trim())
      from = index + 1
    }
    if (depth < 0) return {start, end: open + 1 + from, callee, args}
  }
  return {start, end: open + 1, callee, args}
}

/** The call whose first argument is this quoted name. Ruby may leave out the brackets. */
export function callAround(text: string, {start, end}: Range): Call {
  let open = start - 2
  while (start - open < 100 && /[\s@]/.test(text.charAt(open))) open--
  if ('(['.includes(text.charAt(open))) return callAt(text, open)
  const args = text[end + 1] === ',' ? ['', ''] : ['']
  return {...callAt(text, open + 1), end: end + 1, args}
}
