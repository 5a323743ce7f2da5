// What a service gets that its manifests do not give it.
import {isAmbient} from '../contract/ambient'
import type {Contract, Stack} from '../contract/contract'
import {withReferents} from '../contract/selection'
import {passesOn, type ComposeEntry} from '../formats/compose/entries'
import {referencesIn} from '../formats/compose/interpolation'
import type {BlockKey} from '../formats/compose/sites'

/** The names that may reach a service. Stacks that start from the same file share its entries. */
export function namesGiven(contract: Contract, stack: Stack, service: string, key: BlockKey): Set<string> {
  const plans = contract.stacks
    .filter(({compose}) => compose[0] === stack.compose[0])
    .flatMap(({services}) => services.filter(({name}) => name === service))
  return new Set(
    plans.flatMap((plan) => {
      const own = [...plan.variables.values()].filter(({scopes}) =>
        scopes.includes(key === 'args' ? 'build' : 'runtime'),
      )
      const read = withReferents(contract, own, plan).flatMap(({name, value}) => [
        name,
        ...referencesIn(value?.template ?? []).map((one) => one.name),
      ])
      return [...read, ...(plan.keep ?? [])]
    }),
  )
}

export function isKept(stack: Stack, service: string, name: string): boolean {
  return stack.services.some((plan) => plan.name === service && plan.keep?.has(name))
}

/** The declared secrets whose values go into an entry, though they are not among the given names. */
export function straySecrets(contract: Contract, {name, value}: ComposeEntry, given: ReadonlySet<string>): string[] {
  const carried = value
    ? referencesIn(value)
        .filter(({operator}) => !operator?.endsWith('+'))
        .map((one) => one.name)
    : [name]
  return [...new Set(carried)].filter(
    (one) => !given.has(one) && contract.variables.get(one)?.some(({sensitive}) => sensitive),
  )
}

/** The names for whose sake `--prune` drops an entry; none if it stays. */
export function surplusIn(contract: Contract, entry: ComposeEntry, given: ReadonlySet<string>): string[] {
  const {name, dynamic} = entry
  if (dynamic || given.has(name)) return []
  const isInput = passesOn(entry) && (contract.variables.has(name) || !isAmbient(name))
  return [...(isInput ? [name] : []), ...straySecrets(contract, entry, given)]
}
