// What a shell script expands, assigns and sources. One pass follows its quotes, and no command is parsed.
import {lineEnd, lineStart, skip, type Range} from '../text'

export interface Expansion extends Range {
  readonly name: string
  /** What follows the name inside braces, as far as it tells the operator. */
  readonly rest: string
}

export interface Word extends Range {
  readonly name: string
}

export interface ShellScript {
  readonly expansions: readonly Expansion[]
  readonly assignments: readonly Word[]
  /** The names after `export` or `unset`, which give no value. */
  readonly exports: readonly Word[]
  /** The last parts of the paths that it sources. */
  readonly sourced: readonly string[]
}

interface Heredoc {
  readonly delimiter: string
  readonly isQuoted: boolean
}

const TOKEN = /\\[^]|\$[$({']?|<<<?|["'#()}\n]|(?<![\w./-])[A-Z][A-Z\d_]*\b/g
const IN_TEXT = /\\[^]|\$\$?/g
const EXPANSION = /\$(\{[#!]?)?([A-Z][A-Z\d_]*)\b/y
const HEREDOC = /<<-?[ \t]*(["'\\]?)([A-Za-z_][\w.-]*)["']?/y
const ESCAPED_STRING = /[^'\\]*(?:\\[^][^'\\]*)*'?/y
const ASSIGNS = /^(?:\[[^\]\n]*\])?\+?=/
const SETTING_COMMAND = /\b(?:for|select|read|local|declare|typeset|getopts|mapfile|readarray|printf -v)\s[^;&|<]*$/
const EXPORTING_COMMAND = /\b(?:export|unset|readonly)\s[^;&|]*$/
const SOURCING = /(?:^|[;&|]|\bthen)[ \t]{0,40}(?:source|\.)[ \t]+([^\n;&|#]{1,300})/gm
const SHEBANG = /^#![^\n]{0,80}?\b(?:ba|da|a|k|z)?sh\b/

export function isShellScript(path: string, text: string): boolean {
  return /\.(?:sh|bash|ksh|zsh|envsh)$/.test(path) || (text.startsWith('#!') && SHEBANG.test(text))
}

function expansionAt(text: string, offset: number): Expansion[] {
  EXPANSION.lastIndex = offset
  const [, brace, name] = EXPANSION.exec(text) ?? []
  if (name === undefined) return []
  const end = EXPANSION.lastIndex
  return [{name, start: end - name.length, end, rest: brace ? text.slice(end, end + 40) : ''}]
}

/** In text where quotes mean nothing: a heredoc, or a template for envsubst. */
export function expansionsIn(text: string, {start, end}: Range = {start: 0, end: text.length}): Expansion[] {
  return [...text.slice(start, end).matchAll(IN_TEXT)].flatMap(({0: token, index}) =>
    token === '$' ? expansionAt(text, start + index) : [],
  )
}

export function readShell(text: string): ShellScript {
  const expansions: Expansion[] = []
  const words: Word[] = []
  /** The quotes, parentheses and braces that are open. */
  const open: string[] = []
  const heredocs: Heredoc[] = []

  /** Each gives the offset at which to go on. */
  const afterBodies = (from: number): number =>
    heredocs.splice(0).reduce((start, {delimiter, isQuoted}) => {
      const end = heredocEnd(text, start, delimiter)
      if (!isQuoted) for (const one of expansionsIn(text, {start, end})) expansions.push(one)
      return lineEnd(text, end)
    }, from)
  const afterCode = (token: string, start: number, end: number): number => {
    if (token === "'") return text.indexOf("'", end) + 1 || text.length
    if (token === "$'") return skip(ESCAPED_STRING, text, end)
    if (token === '#') return /^$|[\s;]/.test(text.charAt(start - 1)) ? lineEnd(text, start) : end
    if (token === '\n') return afterBodies(end)
    if (token === '<<') {
      HEREDOC.lastIndex = start
      const [, quote, delimiter] = HEREDOC.exec(text) ?? []
      if (delimiter === undefined || open.at(-1) === '((') return end
      heredocs.push({delimiter, isQuoted: quote !== ''})
      return HEREDOC.lastIndex
    }
    if (token === '(') open.push(text[start - 1] === '(' ? '((' : '(')
    else if (token === ')') open.pop()
    else if (/^[A-Z]/.test(token)) words.push({name: token, start, end})
    return end
  }

  TOKEN.lastIndex = 0
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const {0: token, index} = match
    const inside = open.at(-1)
    if (token === '$' || token === '${') expansions.push(...expansionAt(text, index))
    if (token === '${' || token === '$(') open.push(token.slice(1))
    else if ((token === '"' && inside === '"') || (token === '}' && inside === '{')) open.pop()
    else if (token === '"') open.push(token)
    else if (inside !== '"' && inside !== '{') TOKEN.lastIndex = afterCode(token, index, TOKEN.lastIndex)
  }

  const before = ({start}: Word): string => /[^\n]*$/.exec(text.slice(Math.max(0, start - 120), start))?.[0] ?? ''
  const isAssigned = (word: Word): boolean =>
    ASSIGNS.test(text.slice(word.end, word.end + 80)) || SETTING_COMMAND.test(before(word))
  const assignments = new Set(words.filter(isAssigned))
  return {
    expansions,
    assignments: [...assignments],
    exports: words.filter((word) => !assignments.has(word) && EXPORTING_COMMAND.test(before(word))),
    sourced: [...text.matchAll(SOURCING)].map(([, path = '']) => path.replace(/^.*\/|["']/g, '').split(/\s/)[0] ?? ''),
  }
}

/** Where the line starts that ends a heredoc. */
function heredocEnd(text: string, from: number, delimiter: string): number {
  for (let at = text.indexOf(delimiter, from); at >= 0; at = text.indexOf(delimiter, lineEnd(text, at))) {
    const start = lineStart(text, at)
    if (text.slice(start, lineEnd(text, at)).trim() === delimiter) return start
  }
  return text.length
}

/** Whether the script is ready for the variable to be unset: `${X:-d}`, `${X:+d}` or `[ -z "$X" ]`. */
export function allowsUnset(text: string, {start, rest}: Expansion): boolean {
  return /^:?[-=+]/.test(rest) || /(?:-[zn]|\[) +"?\$\{?$/.test(text.slice(Math.max(0, start - 10), start))
}

export function isGuarded({rest}: Expansion): boolean {
  return /^:?\?/.test(rest)
}
