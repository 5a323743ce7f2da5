// Whether two entries give a container the same, whatever the variables hold.
import {withinLimits} from '../limits'
import {expand, hasFallback, isGuard, mapReferences, printTemplate, referencesIn, type Template} from './interpolation'

/** Past this many names, trying every combination would take too long, and only the same text counts. */
const MAX_NAMES = 6

/** What an entry gives for these variables: a text, null for unset, or false where Compose refuses. */
function outcomeOf(
  name: string,
  value: Template | undefined,
  variables: ReadonlyMap<string, string>,
): string | null | false {
  if (!value) return variables.get(name) ?? null
  const {text, failures} = expand(value, (other) => variables.get(other))
  return failures.length === 0 && text
}

/** Every way for the names to be unset, empty, or set to something that no file holds. */
function* combinations([name, ...rest]: readonly string[]): Generator<Map<string, string>> {
  if (name === undefined) yield new Map()
  else {
    for (const others of combinations(rest)) {
      yield others
      yield new Map(others).set(name, '')
      yield new Map(others).set(name, `\0${name}\0`)
    }
  }
}

/** An undefined value is that of a key-only entry. The message of a `:?` makes no difference. */
export function meansTheSame(name: string, a: Template | undefined, b: Template | undefined): boolean {
  const print = (value: Template | undefined): string | undefined => value && printTemplate(withoutMessages(value))
  if (print(a) === print(b)) return true
  const names = [...new Set([a, b].flatMap((value) => (value ? referencesIn(value).map((one) => one.name) : name)))]
  if (names.length > MAX_NAMES) return false
  const differs = (variables: ReadonlyMap<string, string>): boolean =>
    outcomeOf(name, a, variables) !== outcomeOf(name, b, variables)
  return withinLimits(() => [...combinations(names)].some(differs)) === false
}

function withoutMessages(template: Template): Template {
  return mapReferences(template, (reference) => {
    const isBare = hasFallback(reference) && reference.argument.length === 0
    return isBare ? {...reference, operator: undefined} : isGuard(reference) ? {...reference, argument: []} : reference
  })
}
