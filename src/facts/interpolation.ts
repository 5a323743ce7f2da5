// What feeds Compose's interpolation, and what only seems to.
import {isAmbient} from '../contract/ambient'
import {hasFallback, literalOf} from '../formats/compose/interpolation'
import type {ComposeModel, Interpolation} from '../formats/compose/model'
import type {Span} from '../formats/text'
import {dirname} from '../paths'
import type {ComposeUse} from './compose-files'
import type {EnvFile} from './env-files'
import type {Facts} from './facts'
import {occurrencesIn, occurrencesOf} from './occurrences'

/** Whether interpolation has a name, or will once the absent `.env` is made from its example. */
export function feedsInterpolation(
  facts: Facts,
  model: ComposeModel,
  {variables, envFiles}: Interpolation,
  name: string,
): boolean {
  const examplesBeside = (path: string): EnvFile[] =>
    facts.envFiles.filter((other) => other.standsFor && dirname(other.path) === dirname(path))
  return (
    model.variables.has(name) ||
    variables.has(name) ||
    isAmbient(name) ||
    envFiles
      .flatMap((path) => facts.envFilesByPath.get(path) ?? examplesBeside(path))
      .some(({names}) => names.has(name))
  )
}

export interface Misplaced {
  readonly name: string
  readonly at: Span
  /** The `env_file` that sets it. */
  readonly source: string
}

/** The references in a compose file to names that only a service's `env_file` sets. */
export function misplacedIn(facts: Facts, {compose, models}: ComposeUse): Misplaced[] {
  return models.flatMap((model) => {
    const paths = [
      ...new Set([...model.services.values()].flatMap(({envFiles = []}) => envFiles.map(({path}) => path))),
    ]
    if (paths.length === 0) return []
    return occurrencesIn(facts.occurrences, compose.file.path, 'compose-reference').flatMap(({name, at, use}) => {
      const {reference, outer, accidental} = use
      const setter = occurrencesOf(facts.occurrences, name, 'env-entry')
        .filter((one) => one.entry.value?.length && paths.includes(one.at.file.path))
        .sort((a, b) => paths.indexOf(a.at.file.path) - paths.indexOf(b.at.file.path))
        .at(-1)
      if (!setter || outer || accidental || feedsInterpolation(facts, model, model.loaded.get(compose) ?? model, name))
        return []
      const isSame = hasFallback(reference) && literalOf(reference.argument) === literalOf(setter.entry.value ?? [])
      return isSame ? [] : {name, at, source: setter.at.file.path}
    })
  })
}
