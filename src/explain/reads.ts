import {once} from '../collections'
import type {OpenProject} from '../contract/open'
import {factsOf} from '../facts'
import {occurrencesOf} from '../facts/occurrences'
import {isRunBy} from '../facts/scan/delivery'
import type {ComposeModel} from '../formats/compose/model'
import type {Span} from '../formats/text'

export type ReadsOf = (name: string) => {readonly at: Span; readonly services: readonly string[]}[]

/** Where the project reads a name, and which of the model's services run each place. */
export function readFinder({cwd, store, project}: OpenProject, model: ComposeModel): ReadsOf {
  const facts = once(() => factsOf(store, project, {cwd, scan: true}))
  return (name) => {
    const {occurrences, scan} = facts()
    const own = (scan?.services ?? []).filter(
      ({service}) => model.services.get(service.name)?.at.file.path === service.at.file.path,
    )
    return occurrencesOf(occurrences, name, 'source-read').map((read) => {
      const runners = own.filter((code) => isRunBy(code, read, project.folder))
      return {at: read.at, services: [...new Set(runners.map(({service}) => service.name))]}
    })
  }
}
