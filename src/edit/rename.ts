import {isAmbient} from '../contract/ambient'
import {factsOf} from '../facts'
import type {Facts} from '../facts/facts'
import {occurrencesOf} from '../facts/occurrences'
import {isReadByLibraries} from '../formats/source/platform'
import {assertReadable, mayEdit, placeList, placeName, revise, withOutputs, type Draft, type PlannedEdit} from './draft'
import {isInBaseline, mentionsOf, unreadNotes} from './mentions'
import {editedFiles, renameEdits} from './rename-edits'

export function planRename(start: Draft, from: string, to: string): PlannedEdit {
  const {cwd, store, project} = start
  const facts = factsOf(store, project, {cwd, scan: true})
  assertReadable(facts, from)
  const edits = renameEdits(facts, from, to).filter(({file}) => mayEdit(start, file.path))
  const renamed = withOutputs(revise(start, editedFiles(edits)))
  const mentions = mentionsOf(renamed, from, facts)
  const accepted = mentions.filter((at) => isInBaseline(at) && project.ownerOf(at.file.path) === project)
  const left = mentions.filter((at) => !accepted.includes(at))
  return {
    draft: revise(renamed, editedFiles(accepted.map((at) => ({...at, text: to})))),
    summary: `${from} to ${to}`,
    synonyms: [from, to],
    notes: [
      ...placeList(`${from} is still mentioned here:`, cwd, left),
      ...unreadNotes(facts),
      ...imageNotes(facts, from, to),
      ...(isAmbient(from) || isReadByLibraries(from)
        ? [`Warning: ${from} is a name that tools and libraries set or read themselves. They will not know ${to}.`]
        : []),
    ],
  }
}

/** A service that is not built here runs code that the rename cannot reach. */
function imageNotes({cwd, models, occurrences}: Facts, from: string, to: string): string[] {
  const setIn = new Set(occurrencesOf(occurrences, from, 'env-entry').map(({at}) => at.file.path))
  const services = models.flatMap((model) => [...model.services.values()]).filter(({build}) => !build)
  const lines = services.flatMap(({name, environment, envFiles}) => {
    const at = environment?.assignments.get(from)?.at ?? envFiles?.find(({path}) => setIn.has(path))?.at
    return at ? `  ${placeName(cwd, at)}: ${name}` : []
  })
  if (lines.length === 0) return []
  return [
    `Warning: these services run an image that is not built here, and get ${to} in place of ${from}:`,
    ...new Set(lines),
    `If an image reads ${from}, give its service the entry ${from}=\${${to}}.`,
  ]
}
