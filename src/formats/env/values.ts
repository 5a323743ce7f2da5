import {expand, type Malformed, type Reference} from '../compose/interpolation'
import {MAX_SIZE, tooLarge} from '../limits'
import {spanIn, type Span, type TextFile} from '../text'
import type {EnvEntry} from './entry'

export type Origin = 'cli' | 'environment' | 'env_file' | 'dockerfile' | 'shell' | 'dotenv' | 'compose' | 'build_args'

/** A variable's value, with where it was set and what it was made of. */
export interface Binding {
  readonly name: string
  /** Null for a key-only entry that nothing resolves. */
  readonly value: string | null
  readonly origin: Origin
  readonly at?: Span
  readonly inputs: readonly Input[]
  /** The layer that this one replaced. */
  readonly overrides?: Binding
}

export interface Input {
  readonly name: string
  /** Undefined if the variable was unset. */
  readonly binding?: Binding
  readonly reference?: Reference
}

export type Bindings = ReadonlyMap<string, Binding>
export type Resolver = (name: string) => Binding | undefined

export function shellBindings(env: Readonly<Record<string, string | undefined>>): Map<string, Binding> {
  const bindings = new Map<string, Binding>()
  for (const [name, value] of Object.entries(env)) {
    if (value !== undefined) bindings.set(name, {name, value, origin: 'shell', inputs: []})
  }
  return bindings
}

export interface Unmet {
  readonly entry: EnvEntry
  readonly reference: Reference | Malformed
}

/**
 * Sets a file's entries in `into`, as Compose does. A reference takes `outer` first, then what `into` holds
 * by then; a key-only line takes `outer` alone. Returns the `?` references that were not met, and the
 * malformed ones in branches taken.
 */
export function bindEntries(
  {file, entries}: {readonly file: TextFile; readonly entries: readonly EnvEntry[]},
  origin: Origin,
  outer: Resolver,
  into: Map<string, Binding>,
): Unmet[] {
  const unmet: Unmet[] = []
  let size = 0
  for (const entry of entries) {
    if (entry.broken) continue
    const inputs: Input[] = []
    let {name} = entry
    let value: string | null | undefined
    if (entry.unterminated) [name, value] = ['', entry.name]
    else if (entry.value) {
      const lookup = (wanted: string, reference: Reference): string | undefined => {
        const binding = outer(wanted) ?? into.get(wanted)
        inputs.push({name: wanted, binding, reference})
        return binding?.value ?? undefined
      }
      const {text, failures} = expand(entry.value, lookup, entry.start)
      for (const failure of failures) unmet.push({entry, reference: failure})
      value = text
    } else {
      const binding = outer(name)
      inputs.push({name, binding})
      value = binding?.value
    }
    if (typeof value !== 'string') continue
    size += value.length
    if (size > MAX_SIZE) throw tooLarge('references', entry.start)
    into.set(name, {name, value, origin, at: spanIn(file, entry.key), inputs, overrides: into.get(name)})
  }
  return unmet
}
