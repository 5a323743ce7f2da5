import type {Facts} from '../check/facts'
import {inputsNamed} from '../contract/contract'
import type {Variable} from '../contract/manifest'
import {hasFallback, literalOf, referencesIn, type Reference} from '../formats/compose/interpolation'
import {literalOfWord} from '../formats/dockerfile/words'
import {lineOf, spanIn, type Span} from '../formats/text'
import {dirname} from '../paths'
import {concat} from '../collections'
import {defineRule, type Report} from './rule'

export const defaultDrift = defineRule({
  id: 'default-drift',
  severity: 'error',
  summary: "A compose fallback or an ARG default differs from the manifest's default.",
  why: 'The docs and the example promise one value, and the container gets another.',
  details: "Of a stack's compose files only the first counts: later ones override on purpose.",
  yieldsTo: ['stale-output', 'secret-in-compose', 'secret-in-image'],
  *check(facts) {
    if (facts.contract.variables.size === 0) return
    for (const stack of facts.stacks) yield* inCompose(stack, facts)
    for (const {dockerfile, place} of facts.images) {
      if (!facts.standardAbove(dirname(dockerfile.file.path)).isContract) continue
      for (const {name, key, value} of dockerfile.instructions.flatMap(({keyword, pairs}) =>
        keyword === 'ARG' ? pairs : [],
      )) {
        const at = place(spanIn(dockerfile.file, key))
        yield* drift(name, value && literalOfWord(value), inputsNamed(facts.contract, name), at, 'default', facts)
      }
    }
  },
})

function* inCompose({stack, model}: Facts['stacks'][number], facts: Facts): Generator<Report> {
  // Manifests may give services different defaults, so a reference in a service's entries is held to that one's.
  const owners = new Map<Reference, Variable[]>()
  const hasRepeats = facts.contract.manifests.length > 1 || facts.contract.manifests[0]?.sidecarEnv.length !== 0
  for (const plan of hasRepeats ? stack.services : []) {
    const {environment, build} = model.services.get(plan.name) ?? {}
    for (const {entry} of concat([environment, build?.args].map((block) => [...(block?.assignments.values() ?? [])]))) {
      for (const reference of referencesIn(entry.value ?? [])) {
        const variable = plan.variables.get(reference.name)
        if (variable?.default) owners.set(reference, [...(owners.get(reference) ?? []), variable])
      }
    }
  }
  for (const {file, references} of model.loaded.keys()) {
    if (model.files.slice(1).includes(file.path)) continue
    for (const use of references) {
      const {reference} = use
      if (!hasFallback(reference)) continue
      const declarations = owners.get(reference) ?? inputsNamed(facts.contract, reference.name)
      yield* drift(reference.name, literalOf(reference.argument), declarations, spanIn(file, use), 'fallback', facts)
    }
  }
}

function* drift(
  name: string,
  typed: string | undefined,
  declarations: readonly Variable[],
  at: Span,
  what: string,
  {show}: Facts,
): Generator<Report> {
  if (typed === undefined || declarations.some((variable) => variable.default?.text === typed)) return
  const first = declarations.find((variable) => variable.default)?.default
  if (!first) return
  yield {
    at,
    variable: name,
    message: `The ${what} of ${name} differs from its default in ${show(first.at.file.path)}:${lineOf(first.at)}`,
    hint: 'Make the two the same.',
    also: declarations.map((variable) => variable.at),
  }
}
