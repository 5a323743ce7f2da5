import {openAlone, openProject, type OpenProject} from '../contract/open'
import {exampleFolders, inventoryOf} from '../facts/inventory'
import {upward} from '../paths'

/** The project for a folder's local values. A subfolder with an example of its own stands apart from the contract. */
export function openForValues(cwd: string): OpenProject {
  const opened = openProject(cwd)
  const {project} = opened
  if (cwd === project.folder) return opened
  const folders = exampleFolders(inventoryOf(project))
  const own = [...upward(cwd, project.folder)].find((folder) => folder !== project.folder && folders.has(folder))
  return own === undefined ? opened : openAlone(cwd, own)
}
