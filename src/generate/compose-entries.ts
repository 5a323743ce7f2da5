import {isSecretName, type ServicePlan, type Stack} from '../contract/contract'
import {assertExpandable, inlineValue} from '../contract/fixed-values'
import {isInput, isRequiredIn, type Variable} from '../contract/manifest'
import {withReferents} from '../contract/selection'
import {envFilesOf, isProjectDotenv, loadStack} from '../contract/stack-model'
import {readComposeFile} from '../formats/compose/file'
import {
  expand,
  parseTemplate,
  printTemplate,
  type Operator,
  type Reference,
  type Template,
} from '../formats/compose/interpolation'
import type {ComposeModel} from '../formats/compose/model'
import {withinLimits} from '../formats/limits'
import {textFile} from '../formats/text'
import {relative} from '../paths'
import {Refusal} from '../refusal'
import {didYouMean, listOf} from '../wording'
import {isGenerated} from './header'
import {assertNoSecret, refuse, type Job} from './target'

export interface Entry {
  readonly variable: Variable
  /** Undefined for a key-only entry. */
  readonly value?: Template
}

export interface ServiceEntries {
  readonly name: string
  readonly environment: readonly Entry[]
  readonly args: readonly Entry[]
}

export interface StackEntries {
  readonly stack: Stack
  /** The user's own compose files, without what envctl generated. */
  readonly model: ComposeModel
  readonly services: readonly ServiceEntries[]
}

/** What the contract gives each service of the job's one stack. */
export function stackEntries(job: Job): StackEntries {
  const {project, store, stacks, cwd} = job
  const [stack, second] = stacks
  if (!stack || second) {
    throw new Refusal(
      `There are several stacks: ${listOf(stacks.flatMap(({id}) => id ?? []))}. Pick one with --stack, or list each under generate:.`,
    )
  }
  const own: typeof store = {
    ...store,
    compose(path) {
      const isOutput = (job.spec.into === undefined && path === job.path) || isGenerated(store.text(path)?.text ?? '')
      return isOutput ? readComposeFile(textFile(path)) : store.compose(path)
    },
  }
  const load = (compose: readonly string[]): ComposeModel =>
    loadStack(project.folder, {...stack, compose}, own, {shell: new Map()})
  let model = load(stack.compose)
  if (job.spec.into !== undefined && job.path && ![...model.loaded.keys()].some(({file}) => file.path === job.path)) {
    model = load([...model.files, job.path])
  }

  const isKnown =
    model.services.size > 0 &&
    !model.objections.some(({kind, at}) => kind !== 'unmet' && at && /\.ya?ml$/.test(at.file.path))
  const services = stack.services.map((plan) => {
    const entries = serviceEntries(job, stack, plan, model)
    if (isKnown && !model.services.has(plan.name) && entries.environment.length + stack.envFiles.length > 0) {
      const files = listOf(model.files.map((path) => relative(cwd, path)))
      const guess = didYouMean(plan.name, model.services.keys()) || `It has ${listOf([...model.services.keys()])}. `
      const remedy =
        stack.id === undefined
          ? "Set the manifest's id: to the service's name, or map them under services:"
          : 'Correct the stack, or list its files under compose:'
      throw new Refusal(`The service ${plan.name} is not in ${files}. ${guess}${remedy}.`)
    }
    return entries
  })
  return {stack, model, services}
}

function serviceEntries(job: Job, stack: Stack, plan: ServicePlan, model: ComposeModel): ServiceEntries {
  const {contract, folder} = job.project
  assertExpandable(contract, plan)
  const service = model.services.get(plan.name)
  const variables = [...plan.variables.values()]
  const ownFiles = envFilesOf(folder, stack, service).filter((path) => !isProjectDotenv(path, model))
  const runtime = variables.filter(({scopes}) => scopes.includes('runtime'))
  if (ownFiles.length > 0 && runtime.some(isInput)) {
    // As typed, since an interpolated path may have a value in it.
    const typed = (path: string): string | undefined => service?.envFiles?.find((use) => use.path === path)?.typed
    const files = listOf(ownFiles.map((path) => typed(path) ?? relative(job.cwd, path)))
    job.note(
      `${plan.name} takes its inputs from ${files}. Entries would wipe those out, so it gets only its fixed values.`,
    )
  }
  const entryOf = (variable: Variable): Entry => {
    for (const used of withReferents(contract, [variable], plan)) assertNoSecret(job, used)
    return {variable, value: variable.value ? fixedValue(job, variable, plan) : inputValue(job, variable)}
  }
  return {
    name: plan.name,
    environment: runtime.filter((variable) => ownFiles.length === 0 || !isInput(variable)).map(entryOf),
    args: variables
      .filter(({scopes, name}) => service?.build && scopes.includes('build') && !isSecretName(contract, name))
      .map(entryOf),
  }
}

function inputValue(job: Job, variable: Variable): Template | undefined {
  const isPlain =
    !variable.default &&
    !isRequiredIn(variable, job.spec.environment) &&
    !isSecretName(job.project.contract, variable.name)
  return isPlain ? undefined : [referenceTo(job, variable, false)]
}

function fixedValue(job: Job, variable: Variable, plan: ServicePlan): Template {
  const template = inlineValue(job.project.contract, variable, plan, (reference, input) =>
    input && !reference.operator ? referenceTo(job, input, true) : reference,
  )
  if (readsBack(template)) return template
  throw refuse(job, variable, "has a value that Compose's syntax cannot carry once the values in it are inlined.")
}

function referenceTo(job: Job, variable: Variable, insideValue: boolean): Reference {
  const {name, allowEmpty} = variable
  if (!/^\w+$/.test(name))
    throw refuse(job, variable, 'has a name that Compose cannot interpolate. Rename it, or give it a value:.')
  const isRequired = isRequiredIn(variable, job.spec.environment)
  const text = isRequired ? `${name} is required` : (variable.default?.text ?? '')
  const operator = `${allowEmpty ? '' : ':'}${isRequired ? '?' : '-'}` as Operator
  const reference: Reference = {
    kind: 'reference',
    name,
    offset: 0,
    braced: true,
    operator,
    argument: text ? [text] : [],
  }
  const obstacle = obstacleIn(text, insideValue) ?? (readsBack([reference]) ? undefined : 'braces in this order')
  if (obstacle)
    throw refuse(
      job,
      variable,
      `has a default with ${obstacle}, which Compose's syntax cannot carry. Use example: and .env for it.`,
    )
  return reference
}

function obstacleIn(fallback: string, insideValue: boolean): string | undefined {
  if (fallback.includes('\n')) return 'a newline'
  if (insideValue && /[{}]/.test(fallback)) return 'a brace, inside another value'
  if (fallback.includes('{{')) return '{{'
  let open = 0
  for (const [brace] of fallback.matchAll(/[{}]/g)) if ((open += brace === '{' ? 1 : -1) < 0) break
  return open === 0 ? undefined : 'unbalanced braces'
}

/** Whether Compose reads the printed template as meant, with its variables set and unset. */
function readsBack(template: Template): boolean {
  if (!template.some((part) => typeof part !== 'string' && part.kind === 'reference' && part.operator)) return true
  const same = withinLimits(() => {
    const read = parseTemplate(printTemplate(template))
    return [undefined, 'set'].every((value) => expand(read, () => value).text === expand(template, () => value).text)
  })
  return same === true
}
