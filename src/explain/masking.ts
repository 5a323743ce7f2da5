import type {Binding} from '../formats/env/values'
import type {SecrecyOf} from '../secrets/exposure'
import {looksSecret} from '../secrets/names'
import {exposureOf, isSecret} from '../secrets/values'

/** `-Ddb.password=…`, `{"token": …}`, or lines that an open quote swallowed. */
const INNER_KEY = /([A-Za-z][\w.-]{0,80})["']?[ \t]{0,8}[=:][ \t]{0,8}\S/g

function holdsSecret(value: string, secrecyOf: SecrecyOf): boolean {
  if (exposureOf(value, 'unknown') || /:\/\/[^\s/:@]{0,256}:[^\s@]{1,512}@/.test(value)) return true
  if (!/[=:]/.test(value)) return false
  return (
    value.length > 65_536 ||
    [...value.matchAll(INNER_KEY)].some(([, key = '']) => looksSecret(key) || secrecyOf(key) === 'declared')
  )
}

/** Tells whether a value is declared or guessed to be a secret, or is built from one. */
export function secretTest(secrecyOf: SecrecyOf): (binding: Binding) => boolean {
  const known = new Map<Binding, boolean>()
  const isOwnSecret = ({name, value, inputs}: Binding): boolean =>
    isSecret(secrecyOf(name)) ||
    (secrecyOf(name) !== 'public' && holdsSecret(value ?? '', secrecyOf)) ||
    inputs.some((input) => isSecret(secrecyOf(input.name)))

  // A chain of references can be as long as its file, so this keeps its own stack.
  return (binding) => {
    const stack = [binding]
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const sources = top.inputs.flatMap((input) => input.binding ?? [])
      const open = sources.filter((source) => !known.has(source))
      for (const source of open) stack.push(source)
      if (open.length > 0) continue
      if (!known.has(top)) known.set(top, isOwnSecret(top) || sources.some((source) => known.get(source)))
      stack.pop()
    }
    return known.get(binding) === true
  }
}
