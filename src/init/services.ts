import type {Scope} from '../contract/manifest'
import type {ComposeEntry} from '../formats/compose/entries'
import {
  hasFallback,
  isGuard,
  literalOf,
  printTemplate,
  referencesIn,
  soleReference,
  type Template,
} from '../formats/compose/interpolation'
import type {Assignment, ComposeModel, Service} from '../formats/compose/model'
import {isAmbient} from '../contract/ambient'
import {holdsSecret, templateExposure} from '../secrets/exposure'
import {declareInput, type Declaration} from './declaration'
import {isDeclarable, type ProjectEvidence} from './evidence'

/** What a service's entries declare: inputs where a name passes through, and fixed values elsewhere. */
export function declareService(service: Service, model: ComposeModel, project: ProjectEvidence): Declaration[] {
  const found = new Map<string, {declaration: Declaration; scopes: Scope[]}>()
  const blocks = [
    ['runtime', service.environment],
    ['build', service.build?.args],
  ] as const
  for (const [scope, block] of blocks) {
    const entries = [...(block?.assignments.values() ?? [])].flatMap((assignment) => baseEntry(assignment, model) ?? [])
    const fixed = new Set(entries.filter((entry) => !passesThrough(entry)).map(({name}) => name))
    for (const entry of entries) {
      const declaration = declareEntry(entry, fixed, project)
      const earlier = found.get(entry.name)
      if (
        !declaration ||
        (scope === 'build' && declaration.value !== undefined && project.secrecyOf(entry.name) === 'guessed')
      )
        continue
      if (!earlier) found.set(entry.name, {declaration, scopes: [scope]})
      else if (earlier.declaration.value === declaration.value) earlier.scopes.push(scope)
    }
  }
  return [...found.values()].map(({declaration, scopes}) => ({
    ...declaration,
    scope: scopes.length > 1 ? scopes : scopes[0] === 'build' ? 'build' : undefined,
  }))
}

/** An override file changes values on purpose, so only its references count. */
function baseEntry(assignment: Assignment, model: ComposeModel): ComposeEntry | undefined {
  let layer: Assignment | undefined = assignment
  while (layer && model.files.slice(1).includes(layer.at.file.path)) layer = layer.overrides
  const entry = layer?.entry ?? (passesThrough(assignment.entry) ? assignment.entry : undefined)
  return entry && !entry.dynamic && isDeclarable(entry.name) ? entry : undefined
}

function passesThrough({name, value}: ComposeEntry): boolean {
  return !value || referencesIn(value).some((reference) => reference.name === name)
}

function declareEntry(
  entry: ComposeEntry,
  fixed: ReadonlySet<string>,
  project: ProjectEvidence,
): Declaration | undefined {
  const {name, value = []} = entry
  if (passesThrough(entry)) {
    const evidence = project.inputs.get(name)
    const reference = soleReference(value)
    const fallback = reference && hasFallback(reference) ? literalOf(reference.argument) : undefined
    const declaration =
      evidence && declareInput(evidence, project, fallback === undefined || evidence.fallback ? fallback : undefined)
    const keepsEmpty = reference?.operator === '-' && declaration?.default !== undefined
    return declaration && (keepsEmpty ? {...declaration, allow_empty: true} : declaration)
  }
  // Compose takes a reference from .env, where a manifest would take the service's own fixed value.
  const isPlain = (other: string): boolean => !fixed.has(other) && (project.inputs.has(other) || isAmbient(other))
  if (
    value.some((part) => typeof part !== 'string' && part.kind === 'malformed') ||
    !referencesIn(value).every((one) => isPlain(one.name))
  )
    return undefined
  const bare = withoutDeclared(value, project)
  const text = printTemplate(bare)
  const isSecret =
    templateExposure(bare, project.secrecyOf(name), project.secrecyOf) !== undefined ||
    bare.some((part) => typeof part === 'string' && holdsSecret(part, project.secrecyOf)) ||
    project.hasSecret(text)
  // A secret input elsewhere and a literal here would contradict each other.
  const input = project.inputs.get(name)
  const clashes = input && literalOf(bare) !== undefined && declareInput(input, project, undefined).sensitive
  return isSecret || clashes ? undefined : {name, value: text, comments: []}
}

/** Drops the fallbacks and guards that the referred input's own declaration brings back. */
function withoutDeclared(template: Template, project: ProjectEvidence): Template {
  return template.map((part) => {
    const evidence = typeof part === 'string' || part.kind === 'malformed' ? undefined : project.inputs.get(part.name)
    if (typeof part === 'string' || part.kind === 'malformed' || !evidence) return part
    const own = declareInput(evidence, project, evidence.fallback)
    const isHeld = isGuard(part)
      ? own.required
      : part.operator === ':-' && literalOf(part.argument) === (own.default ?? '')
    return isHeld ? {...part, operator: undefined, argument: []} : part
  })
}
