// What one file in a language other than JavaScript reads and sets.
import type {Range} from '../text'
import {callAround} from './calls'
import type {Language} from './languages'
import type {Context} from './lexer'
import {needOf, type Need} from './needs'
import {readsIn} from './reads'

export interface Named extends Range {
  readonly name: string
}

export interface CodeRead extends Named {
  readonly need: Need
}

type ContextAt = (offset: number) => Context

const re = String.raw
const NAME = re`["']([A-Za-z_]\w*)`
const SETTING = new RegExp(
  [
    re`(?:environ|ENV)\[${NAME}(?=["']\] ?(?:\|\|)?=[^=~])`,
    re`(?:environ\.setdefault|putenv|os\.Setenv|set_var|put_env|SetEnvironmentVariable)\(\s{0,80}${NAME}(?=["'],|=)`,
  ].join('|'),
  'g',
)
const PYTHON_TEST = /["']([A-Z_][A-Z\d_]*)(?=["'] (?:not )?in (?:os\.)?environ\b)/g
/** python-decouple's and Starlette's reader. */
const PYTHON_CONFIG = /(?<![\w.])(?:decouple\.)?config\(\s{0,80}["']([A-Za-z_]\w*)(?=["']\s{0,80}[,)])/g
const DJANGO_SCHEME = /[(,]\s{0,80}([A-Z][A-Z\d_]*)(?= ?= ?\(\w+, ?[^\s)])/g
const CLAP = /[(,]\s{0,80}env ?[=(] ?"([A-Za-z_]\w*)(?=")/g

/** The matches in code of a pattern that ends with its name. */
function namesIn(text: string, pattern: RegExp, contextAt: ContextAt): Named[] {
  return [...text.matchAll(pattern)].flatMap((match) => {
    const name = match.findLast((group, index) => index > 0 && group !== undefined) ?? ''
    const end = match.index + match[0].length
    const isCode = contextAt(match.index) === 'code' || contextAt(match.index - 1) === 'code'
    return isCode ? {name, start: end - name.length, end} : []
  })
}

export function settingsIn(text: string, contextAt: ContextAt): Named[] {
  return namesIn(text, SETTING, contextAt)
}

export function codeReadsIn(text: string, language: Language, contextAt: ContextAt): CodeRead[] {
  const isPython = language.name === 'Python'
  const direct = readsIn(text, language, contextAt).map((read) => {
    const call = callAround(text, read)
    const isDjango = isPython && /^env[.(]/.test(call.callee)
    return {...read, need: needOf(text, call, isDjango || undefined)}
  })
  if (isPython) return [...direct, ...pythonReads(text, contextAt)]
  return language.name === 'Rust' ? [...direct, ...clapReads(text, contextAt)] : direct
}

function pythonReads(text: string, contextAt: ContextAt): CodeRead[] {
  const find = (sign: RegExp, pattern: RegExp): Named[] => (sign.test(text) ? namesIn(text, pattern, contextAt) : [])
  const tests = find(/ in (?:os\.)?environ/, PYTHON_TEST).map((read): CodeRead => {
    const fails = /^. not in [\w.]+:\s+raise\b/.test(text.slice(read.end, read.end + 100))
    return {...read, need: fails ? 'required' : 'optional'}
  })
  const configs = find(/(?:from|import) (?:decouple|starlette\.config)\b/, PYTHON_CONFIG)
  return [
    ...tests,
    ...configs.map((read) => ({...read, need: needOf(text, callAround(text, read), true)})),
    ...find(/\b(?:FileAware)?Env\(/, DJANGO_SCHEME).map((read): CodeRead => ({...read, need: 'optional'})),
  ]
}

/** A flag can always take the variable's place, but with no default one of the two is needed. */
function clapReads(text: string, contextAt: ContextAt): CodeRead[] {
  if (!/#\[(?:arg|clap|structopt)\(/.test(text)) return []
  return namesIn(text, CLAP, contextAt).map((read) => {
    const head = text
      .slice(Math.max(0, read.start - 400), read.start)
      .split('#[')
      .at(-1)
    const [tail = ''] = /^[^]*?\)\]\s[^:]*:[^\n]*/.exec(text.slice(read.end, read.end + 600)) ?? []
    return {...read, need: /default_value|: (?:Option<|Vec<|bool\b)/.test(head + tail) ? 'optional' : 'required'}
  })
}

/** django-environ's `env.db()` and its like have a name of their own. */
export function impliedReadsIn(text: string, contextAt: ContextAt): CodeRead[] {
  return [...text.matchAll(/\benv\.(db|cache|email|search)(?:_url)?\((?=\s{0,80}(?:\)|(default) ?=))/g)]
    .filter(({index}) => contextAt(index) === 'code')
    .map(({0: whole, 1: kind = '', 2: fallback, index}) => ({
      name: `${kind === 'db' ? 'DATABASE' : kind.toUpperCase()}_URL`,
      start: index,
      end: index + whole.length - 1,
      need: fallback ? 'optional' : 'required',
    }))
}
