import {isAmbient} from '../contract/ambient'
import {declaredFor, type Facts} from '../facts/facts'
import {allOccurrences, occurrencesIn} from '../facts/occurrences'
import {isReadByLibraries} from '../formats/source/platform'
import {dirname} from '../paths'
import {defineRule} from './rule'

export const unusedVariable = defineRule({
  id: 'unused-variable',
  severity: 'warning',
  summary: 'A variable is declared, and used nowhere.',
  why: 'People keep setting it, and it does nothing.',
  details:
    "It needs a scan. Any mention in source, compose files, Dockerfiles, Makefiles, shell scripts, CI pipelines or configuration is a use, and so is delivery to someone else's image. Comments and generated text are not.",
  *check(facts) {
    const {scan, contract, envFiles, occurrences} = facts
    if (!scan || scan.unmentioned.size === 0) return
    // A compose file that is included or extended, and is not here, may use any name.
    if (facts.models.some(({unread, files}) => unread.some((path) => !files.includes(path)))) return
    const used = usedIndirectly(facts)
    const isUnused = (name: string): boolean =>
      scan.unmentioned.has(name) && !used.has(name) && !isAmbient(name) && !isReadByLibraries(name)
    const hint =
      'Remove it. If a library or another repository reads it, say so: # envctl-ignore unused-variable: reason'

    for (const [name, [first, ...others]] of contract.variables) {
      if (!first || !isUnused(name) || first.deprecated !== undefined) continue
      yield {
        at: first.at,
        variable: name,
        message: `${name} is declared, but nothing uses it`,
        hint,
        also: others.map(({at}) => at),
      }
    }
    for (const file of envFiles) {
      if (file.kind === 'local' || declaredFor(facts, file.path).isContract || isHandedOn(dirname(file.path), facts))
        continue
      for (const {name, at} of occurrencesIn(occurrences, file.path, 'env-entry')) {
        if (!isUnused(name)) continue
        const message = `${name} is in the ${file.kind}, but nothing uses it`
        yield {at, variable: name, message, hint, cause: `${dirname(file.path)}\0${name}`}
      }
    }
  },
})

/** What other values are built from, and what goes to an image whose source is not here. */
function usedIndirectly({contract, occurrences, stacks}: Facts): Set<string> {
  const references = allOccurrences(occurrences, 'value-reference', 'env-reference')
  const used = new Set(
    references.filter((one) => one.kind !== 'value-reference' || one.variable.name !== one.name).map(({name}) => name),
  )
  for (const {stack, model} of stacks) {
    for (const plan of stack.services) {
      const service = model.services.get(plan.name)
      const isSidecar = contract.manifests.some(({sidecarEnv}) =>
        sidecarEnv.some((one) => plan.variables.get(one.name) === one),
      )
      if (service ? !service.build : isSidecar) for (const name of plan.variables.keys()) used.add(name)
    }
  }
  return used
}

/** Whether a service that runs someone else's image gets a whole env file from this folder. */
function isHandedOn(folder: string, {models}: Facts): boolean {
  return models.some(({services}) =>
    [...services.values()].some(({build, envFiles}) => !build && envFiles?.some(({path}) => dirname(path) === folder)),
  )
}
