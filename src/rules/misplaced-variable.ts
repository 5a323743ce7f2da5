import {cached} from '../collections'
import type {ComposeUse, EnvFile, Facts} from '../check/facts'
import {isAmbient} from '../contract/ambient'
import {hasFallback, literalOf} from '../formats/compose/interpolation'
import type {ComposeModel, Interpolation} from '../formats/compose/model'
import type {EnvEntry} from '../formats/env/entry'
import {spanIn, type Span} from '../formats/text'
import {dirname} from '../paths'
import {defineRule} from './rule'

export const misplacedVariable = defineRule({
  id: 'misplaced-variable',
  severity: 'warning',
  summary: "A compose reference names a variable that is set only in a service's env_file.",
  why: 'An env_file goes to the container, and never feeds interpolation. Only the shell and .env do.',
  yieldsTo: ['shadowed-value', 'undeclared-variable'],
  *check(facts) {
    for (const use of facts.composeFiles) {
      for (const {name, at, source} of misplacedIn(use, facts)) {
        yield {
          at,
          variable: name,
          message: `${name} is set only in ${facts.show(source.path)}, and an env_file never feeds \${${name}}`,
          hint: 'Set it in the .env beside the compose file, or pass that file to Compose with --env-file.',
          cause: `${at.file.path}\0${name}`,
        }
      }
    }
  },
})

/** Whether interpolation has a name, or will once the absent `.env` is made from its example. */
export function feedTest(
  model: ComposeModel,
  {variables, envFiles}: Interpolation,
  facts: Facts,
): (name: string) => boolean {
  const feeds = envFiles.flatMap((path) => {
    const file = facts.envFileAt(path)
    return file ? [file] : facts.envFiles.filter((other) => other.standsFor && dirname(other.path) === dirname(path))
  })
  return (name) =>
    model.variables.has(name) || variables.has(name) || isAmbient(name) || feeds.some(({names}) => names.has(name))
}

export function misplacedIn({compose, models}: ComposeUse, facts: Facts): {name: string; at: Span; source: EnvFile}[] {
  return models.flatMap((model) => {
    const interpolation = model.loaded.get(compose) ?? model
    const setters = envFileEntries(model, facts)
    if (setters.size === 0) return []
    const isFed = feedTest(model, interpolation, facts)
    return compose.references.flatMap((range) => {
      const {reference, outer, accidental} = range
      const {name} = reference
      const setter = setters.get(name)
      if (!setter || outer || accidental || isFed(name)) return []
      const isSame = hasFallback(reference) && literalOf(reference.argument) === literalOf(setter.entry.value ?? [])
      return isSame ? [] : [{name, at: spanIn(compose.file, range), source: setter.source}]
    })
  })
}

type Setters = Map<string, {source: EnvFile; entry: EnvEntry}>
const known = new WeakMap<Facts, Map<ComposeModel, Setters>>()

/** What the services' env files give a value. */
function envFileEntries(model: ComposeModel, facts: Facts): Setters {
  if (!known.has(facts)) known.set(facts, new Map())
  return cached(known.get(facts) ?? new Map<ComposeModel, Setters>(), model, () => {
    const setters: Setters = new Map()
    for (const path of new Set(
      [...model.services.values()].flatMap(({envFiles = []}) => envFiles.map((use) => use.path)),
    )) {
      const source = facts.envFileAt(path)
      for (const entry of source?.entries ?? [])
        if (source && entry.value?.length) setters.set(entry.name, {source, entry})
    }
    return setters
  })
}
