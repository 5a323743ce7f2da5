// A project's own functions that read the variable which their first parameter names.
import type {Range} from '../../text'
import {openerOf, type Code} from './code'
import {needAt, type Need} from './need'
import {aliasesIn, ENVIRONMENT} from './reads'

export interface Wrapper {
  readonly name: string
  readonly isMethod: boolean
  /** What the function does with the value. */
  readonly need: Need
}

/** How far before the read the function may start. */
const MAX_DISTANCE = 1500
const KEYWORD = /^(?:if|for|while|switch|catch|function|async|return)$/

export function wrappersIn(code: Code): Wrapper[] {
  const objects = [ENVIRONMENT, ...aliasesIn(code).map((alias) => `\\b${alias}`)].join('|')
  const indexed = new RegExp(String.raw`(?:${objects})(?:\?\.)?\[(\w+)\](?! ?=[^=])`, 'g')
  return [...code.bare.matchAll(indexed)].flatMap(({0: whole, 1: parameter = '', index}) => {
    const from = Math.max(0, index - MAX_DISTANCE)
    const head = new RegExp(
      String.raw`(function |\b)(\w{1,60})( ?[=:] ?(?:async )?(?:function ?)?)?(?:<[^()\n]{1,80}>)?(?:\(\s*${parameter}\b[^()]{0,300}\)(?::[^={;]{1,80})? ?(?:=>|\{)|(?<=[=:] )${parameter} =>)`,
      'g',
    )
    const found = [...code.bare.slice(from, index).matchAll(head)].findLast(({2: name = ''}) => !KEYWORD.test(name))
    if (!found || !reaches(code, from + found.index + found[0].length, index)) return []
    const {1: keyword, 2: name = '', 3: sign = ''} = found
    const isMethod = !keyword && !sign.includes('=')
    return {name, isMethod, need: needWithoutFallback(code, {start: index, end: index + whole.length}, found[0])}
  })
}

/** A fallback that is one of the function's parameters is none for a call that leaves it out. */
function needWithoutFallback(code: Code, read: Range, head: string): Need {
  const [whole, fallback] = /^ ?(?:\?\?|\|\|) ?(\w+)/.exec(code.bare.slice(read.end, read.end + 80)) ?? []
  const isParameter = whole && new RegExp(String.raw`,\s*${fallback}\b(?![^,)]*=)`).test(head)
  if (isParameter && needAt(code, {...read, end: read.end + whole.length}) === 'required') return 'required'
  return needAt(code, read)
}

/** Whether the body that starts here is still open at the read. */
function reaches(code: Code, body: number, read: number): boolean {
  const brace = code.bare[body - 1] === '{' ? body - 1 : body + code.bare.slice(body, read + 1).search(/\S/)
  if (code.bare[brace] !== '{') return !code.bare.slice(body, read).includes(';')
  let open = openerOf(code, read)
  while (open > brace) open = openerOf(code, open)
  return open === brace
}
