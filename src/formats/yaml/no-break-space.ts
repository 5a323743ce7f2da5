import {lineEnd, lineStart, type Problem} from '../text'

/** In the indentation, or after a dash or a key's colon. */
const AS_SEPARATOR = /^[ \t]*(?:- +)?(?:["']?[\w.-]+["']?:|-)?\u00a0/m

/** A no-break space looks like a space and is none to YAML, which stumbles on that line or the next. */
export function blameNoBreakSpace(text: string, problem: Problem): Problem {
  const from = lineStart(text, text.slice(0, lineStart(text, problem.start)).trimEnd().length)
  const match = AS_SEPARATOR.exec(text.slice(from, lineEnd(text, problem.start)))
  if (!match) return problem
  const end = from + match.index + match[0].length
  const message = 'A no-break space (U+00A0) stands here, where YAML needs a plain space'
  return {start: end - 1, end, message, hint: 'Type the space again. Such ones come with text copied from a web page.'}
}
