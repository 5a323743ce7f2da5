// The reads of one file: of `process.env` and its aliases, and through what frameworks give in its place.
import {groupBy} from '../../../collections'
import {wordRanges, type Range} from '../../text'
import {languageOf, type Language} from '../languages'
import {readsIn} from '../reads'
import {contextIn, entriesOf, entryOf, groupEnd, isCapitals, itemsOf, openerOf, type Code} from './code'
import {needAt, needOfVariable, strongest, type Need} from './need'

export interface Name extends Range {
  readonly name: string
  /** The text that takes the name's place in a rename must keep the old one for the local variable. */
  readonly shorthand?: 'key' | 'import'
}

export interface JsRead extends Name {
  readonly need: Need
}

const re = String.raw
export const ENVIRONMENT = re`(?:process|Bun|import\.meta)\??\.env\b`
const ALIAS = new RegExp(re`(?:const|let|var) (\w+)(?::[^=\n]{1,80})? = ${ENVIRONMENT}(?![.?[!]| *[?&])`, 'g')
const ENV_OF_PROCESS = /\{ ?env ?\} (?:= process\b(?!\.)|from ["'](?:node:)?process["'])/
const MODULE = /\} from ["'](\$env\/(?:static|dynamic)\/\w+|astro:env\/\w+)["']/g
const GETTERS = re`\b(?:this\.)?\w{0,20}[cC]onfig(?:Service)?\s{0,40}\.get(?:OrThrow)?`

/** Calls that take a name, each with the text that shows that a file uses the framework. */
const CALLS: readonly (readonly [sign: string, callee: string])[] = [
  ['ConfigService', GETTERS],
  ['#start/env', re`\benv\.get`],
  ['Adonis/Core/Env', re`\bEnv\.get`],
  ['prisma/config', re`\benv`],
  ['astro:env', re`\bgetSecret`],
]

export const SIGNS = [...CALLS.map(([sign]) => sign), '$env/', 'env-var', 'convict']

export function jsReadsIn(code: Code): JsRead[] {
  const direct = readsIn(code.text, languageOf('.js') as Language, (at) => contextIn(code, at)).map(
    ({name, start, end}) => ({name, start, end}),
  )
  const members = aliasesIn(code).flatMap((alias) => membersOf(code, alias))
  return [
    ...[...direct, ...members].map((name) => withNeed(code, name)),
    ...CALLS.flatMap(([sign, callee]) => (code.text.includes(sign) ? callsOf(code, callee) : [])),
    ...importedNames(code),
    ...envVarReads(code),
    ...convictReads(code),
  ]
}

/**
 * A name that one place of a file guards is optional in all of it.
 * TypeScript lets a value that may be unset be passed only to what accepts that.
 */
export function optionalNames(reads: readonly JsRead[], isTyped: boolean): Set<string> {
  const isOptional = (need: Need): boolean => need === 'optional' || (isTyped && need === 'passed')
  const groups = [...groupBy(reads, ({name}) => name)]
  return new Set(groups.filter(([, own]) => isOptional(strongest(own.map(({need}) => need)))).map(([name]) => name))
}

export function aliasesIn({text, bare}: Code): string[] {
  const aliases = [...bare.matchAll(ALIAS)].map(({1: name = ''}) => name)
  return [...new Set(ENV_OF_PROCESS.test(text) || text.includes('$env/dynamic/') ? [...aliases, 'env'] : aliases)]
}

/** `object.NAME`, `object['NAME']` and `{NAME} = object`, where the object's name matches this pattern. */
export function membersOf(code: Code, object: string): Name[] {
  const pattern = re`(?<![\w$])(?<![^.]\.)(?:${object})(?:\(\))?(?:[?!]?\.|(?:\?\.)?\[["'])([A-Z][A-Z\d_]+)\b(?!\(| =[^=])|\} = (?:${object})\b(?![.?[])`
  return [...code.text.matchAll(new RegExp(pattern, 'g'))].flatMap(({0: whole, 1: name, index}): Name[] => {
    if (code.bare[index] !== whole[0]) return []
    const end = index + whole.length
    if (name) return [{name, start: end - name.length, end}]
    const open = openerOf(code, index)
    return (open < 0 ? [] : entriesOf(code, open))
      .filter((entry) => isCapitals(entry.name))
      .map(({value, ...key}) => ({...key, shorthand: value ? undefined : 'key'}))
  })
}

function withNeed(code: Code, name: Name): JsRead {
  const before = code.text.slice(Math.max(0, name.start - 60), name.start)
  const access = /[\w$]+(?:[?!]?\.[\w$]+)*(?:[?!]?\.|(?:\?\.)?[[(]\s*["'`])$/.exec(before)?.[0]
  if (access) {
    const end = access.endsWith('.') ? name.end : name.end + 2
    return {...name, need: needAt(code, {start: name.start - access.length, end})}
  }
  const {value} = entryOf(code, {start: name.start, end: name.end + 200}) ?? {}
  const start = value?.start ?? name.start
  const [, local = '', equals] = /^([\w$]*)\s*(=)?/.exec(code.bare.slice(start, start + 200)) ?? []
  const need = equals ? 'optional' : local && needOfVariable(code, {start, end: start + local.length})
  return {...name, need: need || 'unknown', shorthand: value || /["']$/.test(before) ? undefined : 'key'}
}

/** The calls whose first argument is a name in capitals. A second one is a default, unless it holds options. */
export function callsOf(code: Code, callee: string): JsRead[] {
  const pattern = new RegExp(
    re`(?:${callee})(?:<[^()\n]{1,80}>)?(\(\s{0,80}["'\x60])([A-Z][A-Z\d_]+)["'\x60](?=\s{0,80}[,)])`,
    'g',
  )
  return [...code.text.matchAll(pattern)].flatMap(({0: whole, 1: opening = '', 2: name = '', index}) => {
    if (code.bare[index] !== whole[0]) return []
    const start = index + whole.length - name.length - 1
    const open = start - opening.length
    const [, second] = itemsOf(code, open)
    const hasDefault = second && !/^\{\s*(?:infer|required: true)/.test(code.bare.slice(second.start, second.end))
    const need = hasDefault ? 'optional' : needAt(code, {start: index, end: groupEnd(code, open)})
    return {name, start, end: start + name.length, need: whole.includes('OrThrow') && !hasDefault ? 'required' : need}
  })
}

/** SvelteKit and Astro export each variable from a module. */
function importedNames(code: Code): JsRead[] {
  return [...code.text.matchAll(MODULE)].flatMap(({1: module = '', index}) => {
    const open = code.bare[index] === '}' ? openerOf(code, index) : -1
    const names = (open < 0 ? [] : entriesOf(code, open)).filter(({name}) => isCapitals(name))
    return names.map(({name, start, end}): JsRead => {
      const isAliased = /^\s+as\b/.test(code.bare.slice(end, end + 20))
      // SvelteKit's build fails on a static name that is unset.
      const need = module.includes('static') ? 'required' : needOfVariable(code, {start, end})
      return {name, start, end, need, shorthand: isAliased ? undefined : 'import'}
    })
  })
}

function envVarReads(code: Code): JsRead[] {
  if (!/["']env-var["']/.test(code.text)) return []
  return callsOf(code, re`\benv\s{0,40}\.get|(?<!\.)\bget`).map((read) => {
    const [chain = ''] = code.bare.slice(read.end, read.end + 300).split(/\.as[A-Z]/)
    return {...read, need: chain.includes('.required()') && !chain.includes('.default(') ? 'required' : 'optional'}
  })
}

function convictReads(code: Code): JsRead[] {
  if (!/["']convict["']/.test(code.text)) return []
  return wordRanges(code.bare, 'env').flatMap(({end: after}) => {
    const [whole, name] = /^: ?["'](\w+)(?=["'])/.exec(code.text.slice(after, after + 200)) ?? []
    if (!whole || !name) return []
    const fallback = entriesOf(code, openerOf(code, after)).find((entry) => entry.name === 'default')?.value
    const isOptional = fallback && !/^(?:null|undefined)\b/.test(code.bare.slice(fallback.start, fallback.end))
    const end = after + whole.length
    return {name, start: end - name.length, end, need: isOptional ? 'optional' : 'unknown'}
  })
}
