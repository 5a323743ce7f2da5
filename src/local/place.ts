import type {Stack} from '../contract/contract'
import {openAlone, openProject, type OpenProject} from '../contract/open'
import {exampleFolders, inventoryOf} from '../facts/inventory'
import {dirname, resolve, upward} from '../paths'

/** The project for a folder's local values. A subfolder with an example of its own stands apart from the contract. */
export function openForValues(cwd: string): OpenProject {
  const opened = openProject(cwd)
  const {project} = opened
  if (cwd === project.folder) return opened
  const folders = exampleFolders(inventoryOf(project))
  const own = [...upward(cwd, project.folder)].find((folder) => folder !== project.folder && folders.has(folder))
  return own === undefined ? opened : openAlone(cwd, own)
}

/** The examples and templates that `files:` puts under the contract. */
export function claimedExamples({project}: OpenProject): string[] {
  if (project.settings.files.length === 0) return []
  return [...inventoryOf(project)]
    .filter(([, {kind, claimed}]) => claimed && (kind === 'example' || kind === 'template'))
    .map(([path]) => path)
}

/** Where a contract's `.env` may be, the likeliest first: Compose reads the one beside a stack's first file. */
export function valueFolders(opened: OpenProject, stacks: readonly Stack[]): string[] {
  const {cwd, project} = opened
  const {folder, contract} = project
  const ofStacks = stacks.map(({compose: [first]}) => (first ? dirname(resolve(folder, first)) : folder))
  if (!contract.isAdopted) return [...new Set([folder, ...ofStacks])]
  const claimed = claimedExamples(opened).map(dirname)
  const own = [...ofStacks, ...claimed]
  const around = [...upward(cwd, folder)].filter((above) => above !== folder && own.includes(above))
  const home = ofStacks.includes(folder) || exampleFolders(inventoryOf(project)).has(folder) ? [folder] : []
  return [...new Set([...around, ...home, ...ofStacks, folder, ...claimed])]
}
