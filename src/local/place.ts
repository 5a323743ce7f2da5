import {compareText} from '../collections'
import type {Stack} from '../contract/contract'
import {openAlone, openProject, type OpenProject} from '../contract/open'
import {envFilesOf, loadStack} from '../contract/stack-model'
import {exampleFolders, inventoryOf} from '../facts/inventory'
import {basename, dirname, join, resolve, upward} from '../paths'
import {entriesIn} from '../workspace/disk'
import {kindOf, modelFor} from '../workspace/kinds'
import {staysInside} from '../workspace/write'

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

/** The example beside a local file that stands for it. */
export function exampleFor(path: string): string | undefined {
  const names = entriesIn(dirname(path))
    .map(({name}) => name)
    .filter((name) => kindOf(name) && modelFor(name) === basename(path))
  const name = names.sort(compareText).find((one) => kindOf(one) === 'example') ?? names[0]
  return name && join(dirname(path), name)
}

/** In an adopted project: each `env_file` of the main stack that has an example. */
export function serviceEnvFiles({store, project: {folder, contract}}: OpenProject): {path: string; example: string}[] {
  const [stack] = contract.stacks
  if (!contract.isAdopted || !stack) return []
  const {services} = loadStack(folder, stack, store, {shell: new Map()})
  const paths = new Set([...services.values()].flatMap((service) => envFilesOf(folder, stack, service)))
  return [...paths].flatMap((path) => {
    const example = kindOf(basename(path)) === 'local' && staysInside(folder, path) ? exampleFor(path) : undefined
    return example ? {path, example} : []
  })
}
