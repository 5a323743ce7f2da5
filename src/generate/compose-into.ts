import type {ComposeEntry} from '../formats/compose/entries'
import {meansTheSame} from '../formats/compose/equivalence'
import {readComposeFile, type ComposeFile} from '../formats/compose/file'
import {hasFallback, literalOf, printTemplate, referencesIn, type Reference} from '../formats/compose/interpolation'
import {LimitExceeded, withinLimits} from '../formats/limits'
import {positionAt, type Range, type TextFile} from '../formats/text'
import {addBlock, appendEntries, applyEdits, replaceEntry, type Edit, type NewEntry} from '../formats/yaml/edit'
import {child, isNull, type YamlNode, type YamlPair} from '../formats/yaml/tree'
import {relative} from '../paths'
import {Refusal} from '../refusal'
import {listOf} from '../wording'
import {stackEntries, type Entry, type ServiceEntries} from './compose-entries'
import type {Job} from './target'

interface Editing {
  readonly job: Job
  readonly compose: ComposeFile
  readonly refuse: (at: Range, cause: string) => Refusal
}

/** Adds and corrects the contract's entries in a user's compose file, and leaves every other byte alone. */
export function updateCompose(job: Job, file: TextFile): string {
  const {services} = stackEntries(job)
  const edits = editsFor(job, file, services)
  if (edits.length === 0) return file.text
  const text = applyEdits(file.text, edits)
  try {
    if (editsFor({...job, note: () => undefined}, {...file, text}, services).length === 0) return text
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
  }
  throw new Refusal(
    `${relative(job.cwd, file.path)} is laid out in a way that envctl cannot edit safely. Use --out and -f instead.`,
  )
}

function editsFor(job: Job, file: TextFile, services: readonly ServiceEntries[]): Edit[] {
  const shown = relative(job.cwd, file.path)
  const refuse: Editing['refuse'] = ({start}, cause) =>
    new Refusal(`${shown}:${positionAt(file, start).line}: ${cause}`)
  const compose = withinLimits(() => readComposeFile(file))
  if (compose instanceof LimitExceeded)
    throw refuse({start: compose.offset, end: 0}, `This file cannot be edited: ${compose.message}.`)
  const [problem] = compose.problems
  if (problem) throw refuse(problem, `${problem.message}. ${problem.hint}`)

  const editing = {job, compose, refuse}
  return services.flatMap(({name, environment, args}) => {
    const all = child(
      compose.yaml.documents.findLast((root) => child(child(root, 'services'), name)),
      'services',
    )
    const service = all?.kind === 'map' ? all.pairs.get(name) : undefined
    if (!all || !service) {
      if (environment.length > 0) job.note(`${name} is not defined in ${shown}, so its entries are not written there.`)
      return []
    }
    const build = service.value.kind === 'map' ? service.value.pairs.get('build') : undefined
    const takesArgs = build?.value.kind === 'map'
    if (args.length > 0 && !takesArgs) {
      const names = listOf(args.map(({variable}) => variable.name))
      job.note(
        `${name} needs ${names} under build.args. Write its build in ${shown} as a mapping with context:, and run this again.`,
      )
    }
    const isShared = all.alias !== undefined
    return [
      ...(takesArgs ? blockEdits(editing, build, 'args', args, isShared || isAnchored(compose, service)) : []),
      ...blockEdits(editing, service, 'environment', environment, isShared),
    ]
  })
}

/** Whether an edit here would show up somewhere else too, or cannot be made here at all. */
function isAnchored({yaml}: ComposeFile, {value, merged}: Pick<YamlPair, 'value' | 'merged'>): boolean {
  return merged === true || value.alias !== undefined || yaml.aliased.has(value.start)
}

function blockEdits(
  editing: Editing,
  owner: YamlPair,
  key: string,
  entries: readonly Entry[],
  inShared: boolean,
): Edit[] {
  const {job, compose, refuse} = editing
  const {text} = compose.file
  const pair = owner.value.kind === 'map' ? owner.value.pairs.get(key) : undefined
  const present = new Map((pair && compose.blocks.get(pair.value.start))?.map((entry) => [entry.name, entry]))
  const isShared = inShared || isAnchored(compose, owner) || (pair !== undefined && isAnchored(compose, pair))
  const anchored = (at: Range, name: string): Refusal =>
    refuse(
      at,
      `The entry for ${name} is shared through a YAML anchor, so editing it could change other services. Edit it by hand, or use --out and -f.`,
    )

  const edits: Edit[] = []
  const added: NewEntry[] = []
  for (const entry of entries) {
    const {name} = entry.variable
    const old = present.get(name)
    if ((entry.standing ?? 'wrong') !== 'wrong' || (old && meansTheSame(name, old.value, entry.value))) continue
    if (isShared) throw anchored(pair && !pair.merged ? pair.key : owner.key, name)
    if (pair?.value.tag === '!reset')
      throw refuse(pair.key, `This ${key} is marked !reset, so Compose would ignore ${name} in it.`)
    const fresh = {name, value: entry.value && printTemplate(entry.value)}
    if (!old) {
      added.push(fresh)
      continue
    }
    if (isAnchored(compose, old.pair ?? {value: old.scalar})) throw anchored(old.key, name)
    const lost = lossIn(old, entry)
    if (lost && !job.force) {
      throw refuse(
        old.key,
        `${name} has a ${lost} here that the manifest does not hold. Move it to the manifest, or drop it with --force.`,
      )
    }
    if (old.value?.length)
      job.note(`Rewrote ${name} for ${owner.key.text === 'build' ? 'a build' : owner.key.text} to match the manifest.`)
    edits.push(replaceEntry(text, pair?.value as YamlNode, old.pair ?? old.scalar, fresh))
  }
  if (added.length === 0) return edits
  if (pair && !isNull(pair.value)) return [...edits, appendEntries(text, pair.value, added)]
  const isMap = job.spec.style ? job.spec.style === 'map' : [...compose.blocks.values()].flat()[0]?.pair !== undefined
  return [addBlock(text, owner, key, added, isMap)]
}

/** What the entry says that would be gone, with nothing from the manifest in its place. */
function lossIn({value: typed = []}: ComposeEntry, {variable, value = []}: Entry): string | undefined {
  const held = new Set(
    referencesIn(value)
      .filter((one) => hasFallback(one) && one.argument.length > 0)
      .map(({name}) => name),
  )
  const references = referencesIn(typed)
  const dropped = references.filter((one) => hasFallback(one) && one.argument.length > 0 && !held.has(one.name))
  if (dropped.some(({argument}) => literalOf(argument) !== variable.value?.text || !variable.value)) return 'fallback'
  const kept = referencesIn(value)
  const isReplacement = ({operator}: Reference): boolean => operator === '+' || operator === ':+'
  if (
    references.some(
      (one) => isReplacement(one) && !kept.some((other) => isReplacement(other) && other.name === one.name),
    )
  )
    return 'value'
  const literal = literalOf(typed)
  if (variable.value) return literal && literalOf(value) === undefined ? 'literal' : undefined
  if (literal !== undefined) return literal === '' || literal === variable.default?.text ? undefined : 'literal'
  return typed.length > 1 || references.some(({name}) => name !== variable.name) ? 'value' : undefined
}
