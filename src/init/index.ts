import {PROJECT_FILE} from '../contract/manifest'
import {workingFolder} from '../contract/open'
import {discoverProjects, type Project} from '../contract/projects'
import {factsOf} from '../facts'
import {namesIn} from '../facts/env-files'
import type {Facts} from '../facts/facts'
import type {ComposeModel} from '../formats/compose/model'
import {textFile, type TextFile} from '../formats/text'
import {basename, dirname, join, relative} from '../paths'
import {Refusal} from '../refusal'
import {count, listOf} from '../wording'
import {hasEntry} from '../workspace/disk'
import {kindOf} from '../workspace/kinds'
import {openStore} from '../workspace/store'
import {withOnly} from '../workspace/views'
import {openWorkspace} from '../workspace/workspace'
import {staysInside, writeAll} from '../workspace/write'
import type {Declaration} from './declaration'
import {governedTest, readEvidence, type ProjectEvidence} from './evidence'
import {layOut} from './layout'
import {manifestText} from './write'

/** An example that leaves out more optional variables than this is taken to be partial on purpose. */
const MAX_IGNORED = 25

export interface InitResult {
  readonly files: readonly {readonly file: string; readonly text: string}[]
  readonly variables: number
  readonly notes: readonly string[]
}

/** Infers a contract from the examples, compose files and Dockerfiles in the working folder. */
export function initProject(options: {
  readonly cwd?: string
  readonly dryRun: boolean
  readonly force: boolean
}): InitResult {
  const cwd = workingFolder(options.cwd)
  const {facts, earlier} = factsWithoutManifests(cwd)
  const existing = earlier.manifestPaths
  const mayReplace = options.force || options.dryRun
  const refuseExisting = (paths: readonly string[]): Refusal =>
    new Refusal(
      `${listOf(paths.map((path) => relative(cwd, path)))} ${paths.length > 1 ? 'are' : 'is'} already there. See what init would write with --dry-run, or replace with --force.`,
    )
  if (existing.length > 0 && !mayReplace) throw refuseExisting(existing)

  const isGoverned = governedTest(facts)
  const model = facts.stacks[0]?.model.files.length
    ? facts.stacks[0].model
    : likeliestModel(
        facts.models.filter(({files}) => files.every(isGoverned)),
        cwd,
      )
  const found = readEvidence(facts, model, earlier.contract)
  const notes = [
    ...facts.failures.map(({at, cause}) => `${relative(cwd, at.file.path)} is left out: ${cause}.`),
    ...facts.documents
      .filter(({problems}) => problems.length > 0)
      .map(({file}) => `${relative(cwd, file.path)} has syntax errors, so some of its variables may be missing.`),
  ]
  const {files, names} = draft(facts, found, model, notes)
  if (names.size === 0) {
    const own = [
      ...new Set(facts.envFiles.filter(({kind}) => kind !== 'local').map(({path}) => relative(cwd, dirname(path)))),
    ].filter((folder) => folder !== '.')
    throw new Refusal(
      `No example, compose file or Dockerfile here has a variable to declare.${own.length > 0 ? ` Run init in ${listOf(own, 'or')}.` : ''}`,
    )
  }

  const inTheWay = files.map(({path}) => path).filter((path) => hasEntry(path) && !existing.includes(path))
  if (inTheWay.length > 0 && !options.dryRun)
    throw new Refusal(
      `${listOf(inTheWay.map((path) => relative(cwd, path)))} is there, and is no manifest. Move it first.`,
    )
  const outside = files.find(({path}) => !staysInside(cwd, path))
  if (outside)
    throw new Refusal(`${relative(cwd, outside.path)} leads outside the project, so envctl will not write it.`)
  if (!options.dryRun)
    writeAll(
      files.map((file) => ({file})),
      cwd,
    )
  const left = existing.filter((path) => !files.some((file) => file.path === path)).map((path) => relative(cwd, path))
  if (left.length > 0)
    notes.push(`${listOf(left)} ${left.length > 1 ? 'are' : 'is'} left as before, and still part of the contract.`)
  return {files: files.map(({path, text}) => ({file: relative(cwd, path), text})), variables: names.size, notes}
}

function factsWithoutManifests(cwd: string): {facts: Facts; earlier: Project} {
  const {workspace} = openWorkspace(cwd)
  const [earlier] = discoverProjects(openStore(workspace)) as [Project]
  const existing = earlier.manifestPaths
  const store = openStore(withOnly(workspace, (path) => !existing.includes(path)))
  const [project] = discoverProjects(store) as [Project]
  return {facts: factsOf(store, project, {cwd}), earlier}
}

/** Where Compose would find nothing by itself: the one stack in the folder or in one below it, or the folder's largest. */
function likeliestModel(models: readonly ComposeModel[], folder: string): ComposeModel | undefined {
  const here = models.filter(({directory}) => directory === folder).sort((a, b) => b.services.size - a.services.size)
  const below = models.filter(
    ({isDefault, directory}) => isDefault && dirname(directory) === folder && !basename(directory).startsWith('.'),
  )
  const model = here[0] ?? (below.length === 1 ? below[0] : undefined)
  return model && {...model, isDefault: false}
}

function draft(
  facts: Facts,
  found: ProjectEvidence,
  model: ComposeModel | undefined,
  notes: string[],
): {files: TextFile[]; names: Set<string>} {
  const {folder} = facts.project
  const layout = layOut(found, model)
  const plain = facts.envFiles.filter(({path, standsFor}) => standsFor === '.env' && dirname(path) === folder)
  const listed = new Set(plain.flatMap(namesIn))
  const unlisted = new Set(
    [...found.inputs.values()]
      .filter(({name, isDrift}) => plain.length > 0 && !isDrift && !listed.has(name))
      .map(({name}) => name),
  )
  const isPartial = unlisted.size > MAX_IGNORED
  const example = listOf(plain.map(({path}) => basename(path)))
  if (isPartial)
    notes.push(
      `${example} leaves out ${count(unlisted.size, 'optional variable')}, so the rule missing-variable is switched off.`,
    )

  const commented = new Set<string>()
  const annotate = (declarations: readonly Declaration[]): Declaration[] =>
    declarations.map((declaration) => {
      const {name, value, comments} = declaration
      if (value !== undefined) return declaration
      // One comment silences a rule for every declaration of the name.
      if (commented.has(name)) return {...declaration, comments: []}
      commented.add(name)
      return isPartial || !unlisted.has(name)
        ? declaration
        : {...declaration, comments: [...comments, `envctl-ignore missing-variable: optional, and not in ${example}`]}
    })

  const valued = facts.envFiles.filter(
    ({path, kind}) => dirname(path) === folder && kind === 'example' && kindOf(basename(path)) === 'template',
  )
  const head = {
    id: layout.id,
    rules: isPartial ? {'missing-variable': 'off'} : undefined,
    files: valued.length > 0 ? valued.map(({path}) => ({path: basename(path), kind: 'example'})) : undefined,
    compose:
      layout.services && model?.isDefault === false ? model.files.map((path) => relative(folder, path)) : undefined,
    services: layout.services && new Map([...layout.services].map(([name, uses]) => [name, {uses}])),
  }
  const comments = {
    rules: `${example} lists only some of the variables. To make it list all, remove this and run envctl check --fix.`,
    files: 'A template holds names alone. This one has values, so it is an example.',
  }
  const files = [
    textFile(join(folder, PROJECT_FILE), manifestText(head, annotate(layout.env), comments)),
    ...[...layout.manifests].map(([id, env]) =>
      textFile(join(folder, `manifests/${id}.yaml`), manifestText({}, annotate(env))),
    ),
  ]
  return {files, names: new Set([layout.env, ...layout.manifests.values()].flat().map(({name}) => name))}
}
