import {once} from '../collections'
import type {OpenProject} from '../contract/open'
import {discoverProjects, findProjectFolder, type Project} from '../contract/projects'
import {factsOf} from '../facts'
import {occurrencesOf} from '../facts/occurrences'
import {isRunBy} from '../facts/scan/delivery'
import type {ComposeModel} from '../formats/compose/model'
import type {Span} from '../formats/text'
import {isInside} from '../paths'
import {gitTop} from '../workspace/git'
import {openStore} from '../workspace/store'
import {openWorkspaceOrDisk} from '../workspace/workspace'

export type ReadsOf = (name: string) => {readonly at: Span; readonly services: readonly string[]}[]

/** Where the project reads a name, and which of the model's services run each place. */
export function readFinder(opened: OpenProject, model: ComposeModel): ReadsOf {
  const facts = once(() => {
    const {cwd, store, project} = withAllFiles(opened, model)
    return factsOf(store, project, {cwd, scan: true})
  })
  return (name) => {
    const {occurrences, scan, project} = facts()
    const own = (scan?.services ?? []).filter(
      ({service}) => model.services.get(service.name)?.at.file.path === service.at.file.path,
    )
    return occurrencesOf(occurrences, name, 'source-read').map((read) => {
      const runners = own.filter((code) => isRunBy(code, read, project.folder))
      return {at: read.at, services: [...new Set(runners.map(({service}) => service.name))]}
    })
  }
}

/** With no manifest, only one folder has been listed. One with neither git nor a compose file may be a whole disk. */
function withAllFiles(opened: OpenProject, {directory, files}: ComposeModel): OpenProject {
  const {cwd, project} = opened
  if (findProjectFolder(project.folder) !== undefined || (files.length === 0 && gitTop(cwd) === undefined))
    return opened
  const startsHere = isInside(cwd, directory) && gitTop(cwd) !== undefined
  const store = openStore(openWorkspaceOrDisk(startsHere ? cwd : directory).workspace)
  return {cwd, store, project: discoverProjects(store)[0] as Project}
}
