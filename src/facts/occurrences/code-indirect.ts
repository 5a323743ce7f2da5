import {cached, groupBy} from '../../collections'
import type {Call} from '../../formats/source/calls'
import type {CodeRead} from '../../formats/source/code-reads'
import {callsOf, constantIn, passingsIn, wrapperAround, type Passing, type Wrapper} from '../../formats/source/indirect'
import type {Language} from '../../formats/source/languages'
import type {Context} from '../../formats/source/lexer'
import {needOf, type Need} from '../../formats/source/needs'
import type {TextFile} from '../../formats/text'
import {basename, dirname} from '../../paths'

export interface Source {
  readonly file: TextFile
  /** In the project. */
  readonly path: string
  readonly contextAt: (offset: number) => Context
  /** It names the environment. */
  readonly mayRead: boolean
  readonly reads: readonly CodeRead[]
}

interface OwnWrapper extends Wrapper {
  readonly source: Source
}

/** A wrapper, a wrapper of that, and one more. */
const MAX_DEPTH = 3
const NAME_LITERAL = /^["']([A-Z][A-Z\d_]+)["']$/

/** By the file in which each name is typed. */
export function indirectReads(sources: readonly Source[], language: Language): Map<Source, CodeRead[]> {
  const found = new Map<Source, CodeRead[]>()
  const byFolder = groupBy(sources, ({file}) => dirname(file.path))
  const seen = new Set<string>()
  let wrappers: OwnWrapper[] = []

  const follow = (source: Source, passing: Passing, inner?: Need): void => {
    const wrapper = wrapperAround(source.file.text, passing, inner)
    if (wrapper) {
      if (!seen.has(wrapper.name) && /^[A-Za-z_]\w*$/.test(wrapper.name)) wrappers.push({...wrapper, source})
      return
    }
    const [name = '', owner] = passing.identifier.split(/\.|::/).reverse()
    for (const home of homesOf(source, owner, byFolder, language)) {
      const constant = constantIn(home.file.text, name)
      if (!constant || home.contextAt(constant.start - 2) !== 'code') continue
      if (inner && constant.name !== constant.name.toUpperCase()) return
      cached(found, home, () => []).push({...constant, need: needThrough(source, passing.call, inner)})
      return
    }
  }

  for (const source of sources.filter(({mayRead}) => mayRead))
    for (const passing of passingsIn(source.file.text, language))
      if (source.contextAt(passing.call.start) === 'code') follow(source, passing)

  for (let depth = 0; depth < MAX_DEPTH && wrappers.length > 0; depth++) {
    const byName = groupBy(wrappers, ({name}) => name)
    for (const name of byName.keys()) seen.add(name)
    wrappers = []
    const pattern = new RegExp(String.raw`\b(?:${[...byName.keys()].join('|')})\(`, 'g')
    for (const source of sources) {
      for (const {name, call} of callsOf(source.file.text, pattern)) {
        const wrapper = wrapperFor(source, call, byName.get(name) ?? [])
        if (!wrapper || source.contextAt(call.start) !== 'code') continue
        const own = {...call, args: call.args.slice(wrapper.position)}
        const argument = own.args[0]?.replace(/^\w+ ?[=:] ?(?=["'])/, '') ?? ''
        const [, literal] = NAME_LITERAL.exec(argument) ?? []
        if (literal) {
          const start = source.file.text.indexOf(argument, call.start) + 1
          const need = needThrough(source, own, wrapper.need)
          cached(found, source, () => []).push({name: literal, start, end: start + literal.length, need})
        } else if (/^\$?[\w.:]+$/.test(argument)) follow(source, {identifier: argument, call: own}, wrapper.need)
      }
    }
  }
  return found
}

function needThrough({file}: Source, call: Call, inner: Need | undefined): Need {
  const need = needOf(file.text, call, inner && inner === 'required')
  return need === 'bare' ? (inner ?? need) : need
}

/** Many things are called `get`, so a one-word name counts only where the call or its place speaks for it. */
function wrapperFor(source: Source, {callee}: Call, wrappers: readonly OwnWrapper[]): OwnWrapper | undefined {
  const isTelling = /env/i.test(callee) || /[a-z][A-Z_][A-Za-z]\w*\($/.test(callee)
  const isPlain = /^(?:self\.|\$this->|self::)?\w+\($/.test(callee)
  const near = wrappers.filter((one) => dirname(one.source.file.path) === dirname(source.file.path))
  if (!isTelling && !isPlain) return undefined
  return near.find((one) => one.source === source) ?? near[0] ?? (isTelling ? wrappers[0] : undefined)
}

/** The files that may declare a constant: this one, its Go package, or the package or class that the code names. */
function homesOf(
  source: Source,
  owner: string | undefined,
  byFolder: ReadonlyMap<string, readonly Source[]>,
  language: Language,
): readonly Source[] {
  if (owner === undefined || owner === 'self')
    return language.name === 'Go' ? [source, ...(byFolder.get(dirname(source.file.path)) ?? [])] : [source]
  return [...byFolder].flatMap(([folder, own]) =>
    basename(folder) === owner ? own : own.filter(({file}) => basename(file.path).startsWith(`${owner}.`)),
  )
}
