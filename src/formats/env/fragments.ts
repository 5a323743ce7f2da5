import {isConventionalName, looksLikeData} from '../shapes/names'
import {lineEnd, type Range} from '../text'
import type {EnvEntry, EnvProblem, EnvSyntax} from './entry'

/** Lines that look like the rest of a value, and the entry that they may belong to. */
export interface Spill extends Range {
  readonly after?: EnvEntry
}

export interface Sifted extends EnvSyntax {
  /** Statements whose name may be a piece of a secret. They count as set, and are never named. */
  readonly fragments: ReadonlySet<EnvEntry>
  /** The spills that no problem accounts for. */
  readonly spills: readonly Spill[]
}

/**
 * A value that runs over several lines without its quotes is read as further keys and errors. This tells those
 * from real statements, and folds the errors of one such value into one.
 *
 * @param holdsValues The file is no template, so a lone lower-case word is more likely a password than a name.
 */
export function siftFragments(text: string, syntax: EnvSyntax, holdsValues: boolean): Sifted {
  const entries: EnvEntry[] = []
  const problems: EnvProblem[] = []
  const fragments = new Set<EnvEntry>()
  const spills: Spill[] = []
  let state: 'sound' | 'spilling' | 'reported' = 'sound'
  let afterUnclosed = false

  const statements: (EnvEntry | EnvProblem)[] = [...syntax.entries, ...syntax.problems]
  if (syntax.problems.length > 0) statements.sort((a, b) => a.start - b.start)
  for (const statement of statements) {
    const previous = entries.at(-1)
    if ('message' in statement) {
      if (state === 'spilling') spills.pop()
      if (state !== 'reported') problems.push(statement)
      afterUnclosed ||= statement.unclosed === true
      if (statement.unclosed || state === 'spilling' || opensBlock(previous)) state = 'reported'
    } else if (isFragment(text, statement, previous, afterUnclosed || state !== 'sound', holdsValues)) {
      fragments.add(statement)
      if (state !== 'sound' || afterUnclosed) continue
      spills.push({...statement.key, after: previous})
      state = 'spilling'
    } else {
      entries.push(statement)
      state = 'sound'
    }
  }
  return {entries, problems, fragments, spills}
}

/** The value's text, together with the lines below it if it opens a PEM block that its quotes fail to hold. */
export function wholeBlock(text: string, entry: EnvEntry): string | undefined {
  if (!opensBlock(entry)) return undefined
  return text.slice(entry.end - entry.typed.length, lineEnd(text, Math.min(text.length, entry.end + 256)))
}

function opensBlock(entry: EnvEntry | undefined): boolean {
  return entry !== undefined && entry.typed.includes('-----BEGIN') && !entry.typed.includes('-----END')
}

function isFragment(
  text: string,
  entry: EnvEntry,
  previous: EnvEntry | undefined,
  suspect: boolean,
  holdsValues: boolean,
): boolean {
  const {name, typed} = entry
  const hasValue = !/^=*$/.test(typed)
  const isConventional = isConventionalName(name)
  if (isConventional && hasValue) return false
  const joined = previous !== undefined && sharesLine(text, previous, entry)
  if (isConventional) return joined || ((suspect || opensBlock(previous)) && !name.includes('_'))
  if (suspect || joined || opensBlock(previous) || looksLikeData(name) || typed === '=') return true
  return holdsValues && entry.value === undefined && !entry.broken && !/^[a-z]+(?:_[a-z]+)+$/.test(name)
}

export function sharesLine(text: string, first: EnvEntry, second: EnvEntry): boolean {
  return (
    second.start - first.end < 80 &&
    text[second.start - 1] !== '\n' &&
    !text.slice(first.end, second.start).includes('\n')
  )
}
