// Schemas that parse the environment. From each call that parses it, names are followed to the objects that hold keys.
import {wordSet} from '../../name-list'
import type {Range} from '../../text'
import {
  bareOf,
  definitionOf,
  entriesOf,
  entryOf,
  groupEnd,
  isCapitals,
  itemsOf,
  openerOf,
  type Code,
  type Entry,
} from './code'
import {ENVIRONMENT} from './reads'

/** A call that parses the environment. */
export interface Parse {
  readonly schema: Range
  /** The variable that gets the result. */
  readonly result?: string
  /** The entries that hand each variable to its key, as in t3-env's `runtimeEnv`. */
  readonly mirror: readonly Entry[]
  /** Nothing converts the values before the schema gets them. */
  readonly getsText: boolean
}

export interface SchemaKey extends Range {
  readonly code: Code
  readonly name: string
  readonly isOptional: boolean
  /** It wants a number or a boolean, and converts nothing. */
  readonly rejectsText: boolean
}

/** Finds a name that a file imports. */
export type Importer = (code: Code, name: string) => Code | undefined

const re = String.raw
export const PARSE_SIGNS = ['createEnv(', 'cleanEnv(', 'validationSchema', 'Env.create(']
const CALL =
  /\b(?:(?:safeP|p)arse(?:Async)?|validate(?:Sync)?|cast|createEnv|cleanEnv|parseEnv|Env\.create|ConfigModule\.forRoot)\(/g
const WHOLE = new RegExp(re`^(?:\w+\(\s*|\{\s*\.\.\.)?${ENVIRONMENT}(?![.?[!])`)
const UNCONVERTED = new RegExp(re`^(?:\w*(?:Empty|Blank)\w*\(\s*)?${ENVIRONMENT}`)
const MIRRORED = new RegExp(re`^\{\s*[A-Z][A-Z\d_]+:\s*${ENVIRONMENT}`)
/** A call that is never closed costs a walk to the end of the file. */
const MAX_CALLS = 100
const SECTIONS = wordSet('server client shared validationSchema')
/** Their arguments hold no keys of the schema. */
const OTHER_CALLS = wordSet(
  'transform refine superRefine check omit pick default catch custom messages required partial',
)
const OPTIONAL = /\b(?:optional|nullish|default|prefault|catch|devDefault|defaultValue|fallback|_default)\b/
const LOOSE = /\.(?:union|discriminatedUnion|or|partial)\(/
const NOT_TEXT = /^z\s*\.(?:number|boolean|int|bigint)\(\)(?![^]*\.(?:or|catch)\()/

export function parsesIn(code: Code): Parse[] {
  return [...code.bare.matchAll(CALL)].slice(-MAX_CALLS).flatMap(({0: call, index}) => {
    const parse = parseAt(code, call.slice(0, -1), index)
    if (!parse) return []
    const before = code.bare.slice(
      Math.max(0, Math.min(index, parse.schema.start) - 200),
      Math.min(index, parse.schema.start),
    )
    return {...parse, result: /(?:const|let|var) (\w+)[^=;]*=[^;]*$/.exec(before)?.[1]}
  })
}

function parseAt(code: Code, callee: string, index: number): Parse | undefined {
  const [first, second] = itemsOf(code, index + callee.length)
  if (!first) return undefined
  const converted = {mirror: [], getsText: false}
  if (callee === 'createEnv') return t3Parse(code, first)
  if (callee === 'ConfigModule.forRoot') return {schema: first, ...converted}
  if (callee === 'Env.create' || callee === 'cleanEnv' || callee === 'parseEnv')
    return second && {schema: second, ...converted}
  if (second && WHOLE.test(bareOf(code, second))) return {schema: first, ...converted}
  const input = /^\w+$/.test(bareOf(code, first)) ? (definitionOf(code, bareOf(code, first)) ?? first) : first
  const text = bareOf(code, input)
  if (code.bare[index - 1] !== '.' || !(WHOLE.test(text) || MIRRORED.test(text))) return undefined
  return {
    schema: {start: chainStart(code, index - 1), end: index - 1},
    mirror: text.startsWith('{') ? entriesOf(code, input.start) : [],
    getsText: UNCONVERTED.test(text) || MIRRORED.test(text),
  }
}

function t3Parse(code: Code, options: Range): Parse | undefined {
  if (code.bare[options.start] !== '{') return undefined
  const input = entriesOf(code, options.start).find(({name}) => /runtimeEnv/.test(name))?.value
  const mirror = input && code.bare[input.start] === '{' ? entriesOf(code, input.start) : []
  return {schema: options, mirror, getsText: !input || mirror.length > 0 || UNCONVERTED.test(bareOf(code, input))}
}

/** Where the chain of calls starts that ends at this dot. */
function chainStart(code: Code, dot: number): number {
  let start = dot
  while (code.bare[start] === '.') {
    let end = start
    while (/\s/.test(code.bare.charAt(end - 1))) end--
    start = code.bare[end - 1] === ')' ? Math.max(0, openerOf(code, end - 1)) : end
    while (/[\w$]/.test(code.bare.charAt(start - 1))) start--
    if (code.bare[start - 1] === '.') start--
    else break
  }
  return start
}

/** A stretch of code that makes up a schema. */
interface Part {
  readonly code: Code
  readonly range: Range
  /** It is one of several alternatives, or partial, so none of its keys is always needed. */
  readonly isLoose: boolean
}

export function keysOf(start: Code, schema: Range, importer: Importer): SchemaKey[] {
  const keys: SchemaKey[] = []
  const seen = new Set<string>()
  const queue: Part[] = [{code: start, range: schema, isLoose: false}]
  for (const {code, range, isLoose: isInLoose} of queue) {
    const {items, words, outline} = contentsOf(code, range)
    const isLoose = isInLoose || LOOSE.test(outline)
    for (const item of items) {
      const entry = entryOf(code, item)
      if (entry?.value && isCapitals(entry.name)) keys.push(keyOf(code, entry, entry.value, isLoose))
      else if (!entry || SECTIONS.has(entry.name)) queue.push({code, range: entry?.value ?? item, isLoose})
    }
    for (const word of words.filter((one) => !seen.has(one))) {
      seen.add(word)
      const home = definitionOf(code, word) ? code : importer(code, word)
      const definition = home && definitionOf(home, word)
      if (definition) queue.push({code: home, range: definition, isLoose})
    }
  }
  return keys
}

/** The properties of the outermost objects, the names outside them, and the methods that are called there. */
function contentsOf(code: Code, {start, end}: Range): {items: Range[]; words: string[]; outline: string} {
  const items: Range[][] = []
  const words = new Set<string>()
  let outline = ''
  const tokens = /\{|(\.?)([A-Za-z_$][\w$]*)(\(?)/g
  tokens.lastIndex = start
  for (let match = tokens.exec(code.bare); match && match.index < end; match = tokens.exec(code.bare)) {
    const {0: token, 1: dot, 2: word, 3: call, index} = match
    if (word === undefined) {
      if (/^\{\s*return\b/.test(code.bare.slice(index, index + 80))) continue
      items.push(itemsOf(code, index))
      tokens.lastIndex = groupEnd(code, index)
    } else if (dot && code.bare[index - 1] !== '.') {
      outline += token
      if (call && OTHER_CALLS.has(word)) tokens.lastIndex = groupEnd(code, tokens.lastIndex - 1)
    } else words.add(word)
  }
  return {items: items.flat(), words: [...words], outline}
}

function keyOf(code: Code, {name, start, end}: Entry, value: Range, isLoose: boolean): SchemaKey {
  const text = bareOf(code, value)
  return {code, name, start, end, isOptional: isLoose || isOptional(code, text), rejectsText: NOT_TEXT.test(text)}
}

function isOptional(code: Code, value: string, depth = 0): boolean {
  if (OPTIONAL.test(value)) return true
  const [, head = '', argument] = /^\s*([\w$]+)(\(\s*(?:["\d]|true|false))?/.exec(value) ?? []
  // Joi and yup take a key as optional until it is called required.
  if (/^(?:joi|yup)$/i.test(head)) return !/\.(?:required|exist|defined)\(/.test(value) || value.includes('.when(')
  if (head === 'z' || head === '' || depth > 2) return false
  const helper = definitionOf(code, head)
  if (helper) return isOptional(code, bareOf(code, helper), depth + 1)
  return argument !== undefined || /optional|default/i.test(head)
}
