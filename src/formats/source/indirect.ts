// Reads whose name comes from elsewhere: from a constant, or from whoever calls a function of the project's own.
import {cached} from '../../collections'
import type {Range} from '../text'
import {callAt, type Call} from './calls'
import {QUOTED, type Language} from './languages'
import {needOf, type Need} from './needs'

/** A read that takes its name from an identifier. */
export interface Passing {
  readonly identifier: string
  readonly call: Call
}

export interface Wrapper {
  readonly name: string
  /** Which argument is the variable's name. */
  readonly position: number
  readonly need: Need
}

const re = String.raw
const IDENTIFIER = re`(?=\s{0,80}&?(\$?[A-Za-z_][\w.:]{0,80})\s{0,80}[,)\]])`
const HEADER = new RegExp(
  [
    re`\b(?:defp?|func|function|fun|fn) (?:\([^()\n]{1,80}\) |self\.)?(\w+[!?]?)(?:[<[][^()\n]{1,60}[>\]])?\(`,
    re`\b(?:static|private|public|internal|protected) [\w<>?[\], ]{1,60} (\w+)\(`,
  ].join('|'),
  'g',
)
/** A function that is longer than this before it reads does more than wrap. */
const REACH = 1500
const patterns = new Map<Language, RegExp>()

export function passingsIn(text: string, language: Language): Passing[] {
  const pattern = cached(patterns, language, () => {
    const calls = language.reads.filter((read) => read.endsWith(QUOTED)).map((read) => read.slice(0, -QUOTED.length))
    return new RegExp(`(?:${calls.join('|')})${IDENTIFIER}`, 'g')
  })
  return [...text.matchAll(pattern)]
    .map(({0: whole, 1: identifier = '', index}) => ({identifier, call: callAt(text, index + whole.length - 1)}))
    .filter(({call}) => !/^\s*=[^=]/.test(text.slice(call.end, call.end + 10)))
}

/** The function around a read, if the name is one of its parameters. */
export function wrapperAround(text: string, {identifier, call}: Passing, inner?: Need): Wrapper | undefined {
  const from = Math.max(0, call.start - REACH)
  const header = [...text.slice(from, call.start).matchAll(HEADER)].at(-1)
  if (!header) return undefined
  const signature = callAt(text, from + header.index + header[0].length - 1)
  const position = signature.args
    .filter((parameter) => !/^(?:&?self|cls)$/.test(parameter))
    .findIndex((parameter) => parameter.split(/[:=]/, 1)[0]?.split(/\s+/).includes(identifier))
  if (position < 0) return undefined
  const body = text.slice(signature.end, call.start)
  const asksFirst = body.includes(`${identifier} in `) || body.includes(`${identifier} not in `)
  const own = needOf(text, call, inner && inner === 'required')
  const need = asksFirst && !/\braise\b/.test(body) ? 'optional' : own
  return {name: header[1] ?? header[2] ?? '', position, need: need === 'bare' ? (inner ?? need) : need}
}

/** The calls of the functions with these names. */
export function callsOf(text: string, names: RegExp): {name: string; call: Call}[] {
  return [...text.matchAll(names)].map(({0: whole, index}) => ({
    name: whole.slice(0, -1),
    call: callAt(text, index + whole.length - 1),
  }))
}

/** Where a constant is given a variable's name. */
export function constantIn(text: string, identifier: string): (Range & {name: string}) | undefined {
  if (!/^\w+$/.test(identifier) || !text.includes(identifier)) return undefined
  const typed = re`(?: +string| ?: ?[\w&'[\] ]{1,30})?`
  const match = new RegExp(re`(?<![\w.])${identifier}${typed} {0,80}:?= ?["']([A-Za-z_]\w*)["'](?! ?[+%,])`).exec(text)
  if (!match?.[1]) return undefined
  const end = match.index + match[0].length - 1
  return {name: match[1], start: end - match[1].length, end}
}
