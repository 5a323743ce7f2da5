// Which variable stands at a place, and where else it does.
import {uniqueBy} from '../collections'
import {declaredFor, type Facts} from '../facts/facts'
import type {Occurrence} from '../facts/occurrences/occurrence'
import {isConventionalName, printableName} from '../formats/shapes/names'
import type {Span, TextFile} from '../formats/text'

/** Whether it may be shown. The `word` of `pa$word`, which only a value has, is no name but a piece of that value. */
export function isName({occurrences, envFilesByPath}: Facts, name: string): boolean {
  const mayBeValue = ({kind, role, at: {file, start}}: Occurrence): boolean => {
    if (envFilesByPath.get(file.path)?.kind === 'local') return kind !== 'env-entry'
    const isGlued = role === 'read' && /[^\s"'=:]\$+$/.test(file.text.slice(Math.max(0, start - 3), start))
    return isGlued && !isConventionalName(name)
  }
  return printableName(name) !== undefined && !(occurrences.byName().get(name) ?? []).every(mayBeValue)
}

/** A name that the index has there, or else a word in capitals that it knows from elsewhere. */
export function nameAt(facts: Facts, file: TextFile, offset: number): {name: string; at: Span} | undefined {
  const own = facts.occurrences
    .byPath()
    .get(file.path)
    ?.find(({at}) => at.start <= offset && offset <= at.end)
  if (own) return isName(facts, own.name) ? own : undefined
  const start = offset - (/\w*$/.exec(file.text.slice(Math.max(0, offset - 200), offset))?.[0].length ?? 0)
  const name = /^\w*/.exec(file.text.slice(start, start + 200))?.[0] ?? ''
  const isKnown = name === name.toUpperCase() && isName(facts, name)
  return isKnown ? {name, at: {file, start, end: start + name.length}} : undefined
}

/** The roles that define a name, the most telling first. */
const DEFINING: readonly ((one: Occurrence) => boolean)[] = [
  ({kind}) => kind === 'declaration',
  ({kind, role}) => kind === 'env-entry' && role === 'declared',
  ({kind}) => kind === 'env-comment',
  ({role}) => role === 'declared' || role === 'set',
  ({role}) => role === 'passed',
]

export function definitionsOf(facts: Facts, name: string, path: string): Span[] {
  const all = facts.occurrences.byName().get(name) ?? []
  const found = DEFINING.map((defines) => all.filter(defines)).find((some) => some.length > 0) ?? []
  // In a project with several examples, those that govern this file count.
  const own = found.filter(({at}) => declaredFor(facts, path).files.some(({file}) => file.path === at.file.path))
  return (own.length > 0 ? own : found).map(({at}) => at)
}

export function referencesOf(facts: Facts, name: string, path: string, withDefinitions: boolean): Span[] {
  const left = new Set(withDefinitions ? [] : definitionsOf(facts, name, path))
  const places = (facts.occurrences.byName().get(name) ?? []).map(({at}) => at).filter((at) => !left.has(at))
  return uniqueBy(places, ({file, start}) => `${file.path}:${start}`)
}
