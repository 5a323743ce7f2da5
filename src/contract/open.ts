import {placeName} from '../formats/text'
import {resolve} from '../paths'
import {Refusal} from '../refusal'
import {realPath, typeOnDisk} from '../workspace/disk'
import {openStore, type Store} from '../workspace/store'
import {openFolder, openWorkspaceOrDisk} from '../workspace/workspace'
import {discoverProjects, findProjectFolder, type Project} from './projects'

export interface OpenProject {
  readonly cwd: string
  readonly store: Store
  /** It has no manifests where none is found, and is then the folder itself. */
  readonly project: Project
}

export function workingFolder(cwd: string | undefined): string {
  const folder = realPath(resolve('', cwd ?? ''))
  if (cwd !== undefined && typeOnDisk(folder) !== 'folder') throw new Refusal(`The folder ${cwd} does not exist.`)
  return folder
}

/** A folder by itself, whatever project lies above it. */
export function openAlone(cwd: string, folder: string): OpenProject {
  const store = openStore(openFolder(folder))
  return {cwd, store, project: discoverProjects(store)[0] as Project}
}

/** The project at or above a folder, for a command that works on one. An invalid manifest is refused. */
export function openProject(cwd: string, folder = cwd, open = openWorkspaceOrDisk): OpenProject {
  const root = findProjectFolder(folder)
  if (root === undefined) return openAlone(cwd, folder)
  const store = openStore(open(root).workspace)
  const [project] = discoverProjects(store) as [Project]
  if (project.isSound) return {cwd, store, project}

  const unreadable = project.manifestPaths
    .flatMap((path) => store.failures.get(path) ?? [])
    .map(({at, cause}) => ({at, message: `This manifest cannot be read: ${cause}`, hint: ''}))
  const lines = [...unreadable, ...project.problems].map(({at, message, hint}) =>
    `  ${placeName(cwd, at)}: ${message}. ${hint}`.trimEnd(),
  )
  throw new Refusal(['A manifest is invalid.', ...lines].join('\n'))
}
