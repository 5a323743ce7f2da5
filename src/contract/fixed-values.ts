import {referencesIn, type Reference, type Template} from '../formats/compose/interpolation'
import {LimitExceeded, MAX_DEPTH, MAX_SIZE, tooDeep, tooLarge, withinLimits} from '../formats/limits'
import {Refusal} from '../refusal'
import type {Contract, ServicePlan} from './contract'
import {isInput, refersToItself, type Variable} from './manifest'

/** The declaration that a name in `from`'s value means: the service's own, the same file's, an input, or any. */
export function referent(contract: Contract, from: Variable, name: string, plan?: ServicePlan): Variable | undefined {
  if (name === from.name) return ownReferent(contract, from)
  const own = plan?.variables.get(name)
  return own ?? nearest(contract.variables.get(name) ?? [], from)
}

/** A value's own name means the input. Unless the project is adopted, a plain fixed value of that name may stand in. */
function ownReferent({variables, isAdopted}: Contract, from: Variable): Variable | undefined {
  const all = variables.get(from.name) ?? []
  return nearest(all.filter(isAdopted ? isInput : (other) => !refersToItself(other)), from)
}

function nearest(declarations: readonly Variable[], from: Variable): Variable | undefined {
  return declarations.find(({at}) => at.file === from.at.file) ?? declarations.find(isInput) ?? declarations[0]
}

/** Whether a variable's value can be expanded: `cycle` if it leads back to itself, or the limit that it passes. */
export function valueChecker(
  contract: Contract,
  plan?: ServicePlan,
): (variable: Variable) => 'cycle' | LimitExceeded | undefined {
  const sizes = new Map<Variable, number | 'open'>()
  let total = 0
  let cycle = false
  const sizeOf = (variable: Variable, depth: number): number => {
    const known = sizes.get(variable)
    if (known === 'open') cycle = true
    if (!variable.value || known === 'open') return variable.default?.text.length ?? 0
    if (known !== undefined) return known
    if (depth > MAX_DEPTH) throw tooDeep(variable.at.start)
    sizes.set(variable, 'open')
    let size = variable.value.text.length
    for (const {name} of referencesIn(variable.value.template)) {
      const target = referent(contract, variable, name, plan)
      if (target) size += sizeOf(target, depth + 1)
    }
    if ((total += size) > MAX_SIZE) throw tooLarge('references', variable.at.start)
    sizes.set(variable, size)
    return size
  }
  return (variable) => {
    cycle = false
    const result = withinLimits(() => sizeOf(variable, 0))
    return result instanceof LimitExceeded ? result : cycle ? 'cycle' : undefined
  }
}

/** A service's own declarations can close a cycle that the manifests alone do not have. */
export function assertExpandable(contract: Contract, plan: ServicePlan): void {
  const check = valueChecker(contract, plan)
  for (const variable of plan.variables.values()) {
    const fault = check(variable)
    if (!fault) continue
    const cause = fault === 'cycle' ? 'leads back to itself in a cycle' : `cannot be expanded: ${fault.message}`
    throw new Refusal(`For the service ${plan.name}, the value of ${variable.name} ${cause}.`)
  }
}

/**
 * A fixed value with the other fixed values in it inlined, so that it refers to inputs alone.
 * @param onInput Gives what stands for a reference to an input, or to a name that no manifest declares.
 */
export function inlineValue(
  contract: Contract,
  variable: Variable,
  plan: ServicePlan | undefined,
  onInput: (reference: Reference, input: Variable | undefined) => Reference,
): Template {
  const inline = (template: Template, from: Variable): Template =>
    template.flatMap((part) => {
      if (typeof part === 'string' || part.kind === 'malformed') return [part]
      const target = referent(contract, from, part.name, plan)
      if (!target?.value) return [onInput({...part, argument: inline(part.argument, from)}, target)]
      const isUnset = target.value.text === '' && part.operator?.startsWith(':') === true
      if (part.operator?.endsWith('+')) return isUnset ? [] : inline(part.argument, from)
      return isUnset && part.operator === ':-' ? inline(part.argument, from) : inline(target.value.template, target)
    })
  return inline(variable.value?.template ?? [], variable)
}
