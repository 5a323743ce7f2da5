import type {ComposeModel} from '../../formats/compose/model'
import type {Store} from '../../workspace/store'
import {dockerfileOf} from '../containers'
import {indexOccurrences, type OccurrenceIndex} from './index'

/** The env files that feed interpolation, those of included projects too. */
export function dotenvPathsOf(model: ComposeModel): string[] {
  return [...new Set([model, ...model.loaded.values()].flatMap(({envFiles}) => envFiles))]
}

/** The occurrences in the files that one run of Compose reads. */
export function indexModel(model: ComposeModel, store: Store): OccurrenceIndex {
  const services = [...model.services.values()]
  const envFiles = [
    ...dotenvPathsOf(model).map((path) => store.env(path, false)),
    ...services.flatMap((service) => service.envFiles?.map(({path, raw}) => store.env(path, raw)) ?? []),
  ]
  const dockerfiles = services.map((service) =>
    service.build?.inline ? undefined : dockerfileOf(model, service, store),
  )
  return indexOccurrences({
    manifests: [],
    envFiles: [...new Set(envFiles)].flatMap((document) => (document ? {...document, kind: 'local'} : [])),
    composeFiles: [...model.loaded.keys()],
    models: [model],
    images: [...new Set(dockerfiles)].flatMap((dockerfile) => (dockerfile ? {dockerfile} : [])),
  })
}
