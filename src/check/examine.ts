import type {CheckOptions} from '../api'
import {uniqueBy} from '../collections'
import {discoverProjects, type Project} from '../contract/projects'
import {unknownStack} from '../contract/selection'
import {shellBindings} from '../formats/env/values'
import {isInside, relative, resolve} from '../paths'
import {Refusal} from '../refusal'
import {RULES} from '../rules'
import {readFromDisk} from '../workspace/disk'
import {openStaged} from '../workspace/staged'
import {openStore} from '../workspace/store'
import {openWorkspace, type Workspace} from '../workspace/workspace'
import {readBaseline, withoutAccepted} from './baseline'
import {gather, type Request} from './gather'
import {judge, type Verdict} from './judge'
import {scanProject} from './scan'
import {covers, targetsOf, type Target} from './targets'

export interface Examination {
  readonly verdicts: readonly Verdict[]
  readonly files: ReadonlySet<string>
  readonly projects: readonly Project[]
  readonly covers: (path: string) => boolean
}

/** @param useBaselines Off while a baseline is being written, which must hold everything. */
export function examine(cwd: string, options: CheckOptions, useBaselines: boolean): Examination {
  const targets = targetsOf(cwd, options.paths ?? [], options.staged === true)
  const parts = targets.map((target) => {
    const workspace = options.staged ? openStaged(target.root) : openWorkspace(target.root, target.paths).workspace
    const part = examineTarget(cwd, workspace, target, options)
    const verdicts = options.staged ? softened(part.verdicts, cwd, workspace, target, options) : part.verdicts
    return {
      ...part,
      verdicts:
        useBaselines && options.baseline === undefined
          ? withoutOwnBaselines(verdicts, part.projects, workspace, cwd)
          : verdicts,
    }
  })

  const projects = parts.flatMap((part) => part.projects)
  const contracts = projects.map(({contract}) => contract)
  const hasStack = contracts.some(({stacks}) => stacks.some(({id}) => id === options.stack))
  if (options.stack !== undefined && !hasStack && projects.every(({isSound}) => isSound))
    throw unknownStack(options.stack, contracts)

  let verdicts = uniqueBy(
    parts.flatMap((part) => part.verdicts),
    ({rule, at, message}) => [rule, at.file.path, at.start, message].join('\0'),
  )
  if (useBaselines && options.baseline !== undefined) {
    verdicts = withoutAccepted(verdicts, readBaseline(readFromDisk(resolve(cwd, options.baseline)), options.baseline))
  }
  const files = new Set(parts.flatMap((part) => [...part.files]))
  return {
    verdicts,
    files,
    projects,
    covers: (path) => targets.some((target) => isInside(target.root, path) && covers(target, path)),
  }
}

function examineTarget(
  cwd: string,
  workspace: Workspace,
  target: Target,
  options: CheckOptions,
): Omit<Examination, 'covers'> {
  const store = openStore(workspace)
  const chosen = (options.envFiles ?? []).map((typed) => {
    const path = resolve(cwd, typed)
    if (!store.text(path, true) && !store.failures.has(path))
      throw new Refusal(`The env file ${typed} does not exist, or is not a regular file.`)
    return path
  })
  const request: Request = {
    cwd,
    environment: options.environment,
    stack: options.stack,
    host: options.hostEnv && shellBindings(options.hostEnv),
    chosen: chosen.length > 0 ? {folder: target.focus, paths: chosen} : undefined,
  }
  const isReported = (path: string): boolean => covers(target, path) || chosen.includes(path)
  const all = discoverProjects(store)
  const owners = new Set(target.paths?.map((path) => all[0]?.ownerOf(`${path}/.env`)))
  const isWanted = (project: Project): boolean => covers(target, project.folder) || owners.has(project)
  // A project above a wanted one may build its Dockerfiles, so it is read too.
  const projects = all.filter(
    (project) => isWanted(project) || target.paths?.some((path) => isInside(project.folder, path)),
  )

  const files = new Set<string>()
  const verdicts = gather(store, projects, request).flatMap((factsOf, index) => {
    if (!isWanted(projects[index] as Project)) return []
    let facts = factsOf()
    if (facts.project.isSound && (options.scan || facts.project.settings.scan))
      facts = {...facts, scan: scanProject(workspace, facts)}
    const read = [
      ...facts.documents.map(({file}) => file.path),
      ...facts.failures.map(({at}) => at.file.path),
      ...(facts.scan?.files ?? []),
    ]
    for (const path of read) if (isReported(path)) files.add(path)
    return judge(facts, RULES, isReported)
  })
  return {verdicts, files, projects: projects.filter(isWanted)}
}

/** Someone's own files never block a commit: an error stands only if it is one without them too. */
function softened(
  verdicts: readonly Verdict[],
  cwd: string,
  workspace: Workspace,
  target: Target,
  options: CheckOptions,
): readonly Verdict[] {
  if (!verdicts.some(({severity}) => severity === 'error')) return verdicts
  const chosen = options.envFiles?.map((typed) => resolve(cwd, typed))
  const isShared = (path: string): boolean => workspace.status(path) === 'tracked' || chosen?.includes(path) === true
  const shared: Workspace = {
    ...workspace,
    paths: workspace.paths.filter(isShared),
    read: (path, isLocal) => (isShared(path) ? workspace.read(path, isLocal) : undefined),
    isFile: (path) => isShared(path) && workspace.isFile(path),
  }
  const keyOf = ({rule, variable, at}: Verdict): string =>
    [rule, variable, rule === 'missing-value' ? '' : `${at.file.path}:${at.start}`].join('\0')
  const errors = new Set(
    examineTarget(cwd, shared, target, options)
      .verdicts.filter(({severity}) => severity === 'error')
      .map(keyOf),
  )
  return verdicts.map((verdict) => (errors.has(keyOf(verdict)) ? verdict : {...verdict, severity: 'warning'}))
}

function withoutOwnBaselines(
  verdicts: readonly Verdict[],
  projects: readonly Project[],
  workspace: Workspace,
  cwd: string,
): readonly Verdict[] {
  const accepted = projects.flatMap(({folder, settings, isSound}) => {
    if (settings.baseline === undefined || !isSound) return []
    const path = resolve(folder, settings.baseline)
    return readBaseline(workspace.read(path, true), relative(cwd, path))
  })
  return accepted.length > 0 ? withoutAccepted(verdicts, accepted) : verdicts
}
