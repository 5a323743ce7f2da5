// Tries a draft on the project before it is written: `generate` must change no file, and `check` must have no new error.
// What fails is conceded, and the next draft is tried.
import {uniqueBy} from '../collections'
import type {Contract, Stack} from '../contract/contract'
import type {OpenProject} from '../contract/open'
import {discoverProjects, type Project} from '../contract/projects'
import {withReferents} from '../contract/selection'
import {factsOf} from '../facts'
import type {Facts} from '../facts/facts'
import {lineOf} from '../formats/text'
import {changesFor, type EntryChange} from '../generate/compose-changes'
import {stackEntries} from '../generate/compose-entries'
import type {Job} from '../generate/target'
import {relative} from '../paths'
import {Refusal} from '../refusal'
import {RULES} from '../rules'
import type {Report} from '../rules/rule'
import {runRules, type RuleFinding} from '../rules/run'
import type {Store} from '../workspace/store'
import {withFiles} from '../workspace/views'
import {entryKey, type Adoption} from './adoption'
import {draftManifests, type Draft} from './draft'
import type {FoundStack} from './stacks'

const MAX_ROUNDS = 10

/** @param store The project's files, without the manifests that are being replaced. */
export function provenDraft(adoption: Adoption, store: Store, home: string): Draft {
  const before = new Set(errorsIn(adoption.facts).map(keyOf))
  const size = (): number =>
    Object.values(adoption.concessions).reduce((sum: number, set: Set<string>) => sum + set.size, 0)
  for (let round = 1; ; round++) {
    const draft = draftManifests(adoption, home)
    if (draft.declarations.length === 0) return draft
    const conceded = size()
    const opened = openDraft(draft, store, adoption.facts.cwd)
    const [fault] = tryDraft(opened, adoption, before)
    if (size() === conceded && !fault) return draft
    if (size() > conceded && round < MAX_ROUNDS) continue
    const where = fault ? `${relative(opened.cwd, fault.at.file.path)}:${lineOf(fault.at)}: ${fault.message}. ` : ''
    throw new Refusal(`${where}init found no manifest that leaves this project as it is, and wrote nothing.`)
  }
}

/** All that has been parsed is used again, since only the manifests are new. */
function openDraft({files}: Draft, base: Store, cwd: string): OpenProject {
  const laid = new Map(files.map((file) => [file.path, file]))
  const workspace = withFiles(base.workspace, files)
  const store: Store = {...base, workspace, text: (path, isLocal) => laid.get(path) ?? base.text(path, isLocal)}
  return {cwd, store, project: discoverProjects(store)[0] as Project}
}

/** Concedes what the draft gets wrong, and returns the faults. */
function tryDraft(
  opened: OpenProject,
  adoption: Adoption,
  before: ReadonlySet<string>,
): readonly Pick<Report, 'at' | 'message'>[] {
  const {cwd, store, project} = opened
  const {concessions} = adoption
  if (!project.isSound) {
    for (const {variable = ''} of project.problems) concedeAll(variable, project.contract, adoption)
    return project.problems
  }
  const kept = concessions.kept.size
  for (const found of adoption.stacks) {
    const stack = project.contract.stacks.find(({id = 'main'}) => id === found.id) as Stack
    for (const {service, name} of entriesAtRisk(opened, stack, found))
      concessions.kept.add(entryKey(found.id, service, name))
  }
  if (concessions.kept.size > kept) return []

  const faults = errorsIn(factsOf(store, project, {cwd})).filter((finding) => !before.has(keyOf(finding)))
  for (const fault of uniqueBy(faults, ({variable, rule}) => variable ?? rule))
    concede(fault, project.contract, adoption)
  return faults
}

function errorsIn(facts: Facts): RuleFinding[] {
  return runRules(facts, RULES, () => true).filter(({severity}) => severity === 'error')
}

function keyOf({rule, variable, at}: RuleFinding): string {
  return [rule, variable, rule === 'missing-value' ? '' : `${at.file.path}:${at.start}`].join('\0')
}

/** The entries that `generate --prune` would add, change or drop. */
function entriesAtRisk(opened: OpenProject, stack: Stack, {model}: FoundStack): EntryChange[] {
  const [path] = model.files
  const job: Job = {
    ...opened,
    spec: {target: 'compose', into: path},
    path,
    stacks: [stack],
    force: false,
    note: () => undefined,
  }
  return changesFor(job, stackEntries(job))
}

/** Takes the mildest step that is left. */
function concede({rule, variable = ''}: RuleFinding, contract: Contract, adoption: Adoption): void {
  const {bare, committed, unmarked, lowered} = adoption.concessions
  const tries = (set: Set<string>, names: readonly string[]): boolean => {
    const fresh = names.filter((name) => !set.has(name))
    for (const name of fresh) set.add(name)
    return fresh.length > 0
  }
  if (/secret|image|placeholder/.test(rule)) {
    // A fixed value is as secret as what it refers to.
    const secrets = withReferents(contract, contract.variables.get(variable) ?? [])
      .filter(({sensitive}) => sensitive)
      .map(({name}) => name)
    const own = secrets.includes(variable) ? [variable] : secrets
    if (tries(committed, own) || tries(bare, own) || tries(unmarked, own)) return
  } else if (contract.variables.has(variable) && concedeAll(variable, contract, adoption)) return
  // A refusal to generate is no matter of levels.
  if (rule !== 'stale-output' && !/secret|image/.test(rule)) lowered.add(rule)
}

/** Declares a name with no more than it must have, and after that leaves its entries alone. False if both are done. */
function concedeAll(name: string, {stacks}: Contract, {concessions: {bare, kept}}: Adoption): boolean {
  const size = bare.size + kept.size
  if (!bare.has(name)) bare.add(name)
  else {
    for (const {id = 'main', services} of stacks)
      for (const service of services) if (service.variables.has(name)) kept.add(entryKey(id, service.name, name))
  }
  return bare.size + kept.size > size
}
