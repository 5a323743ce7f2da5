// What a stage inherits by starting from another service's image.
import {buildArguments} from '../../formats/compose/environment'
import type {ComposeModel} from '../../formats/compose/model'
import type {FileStep} from '../../formats/dockerfile/file-steps'
import {lineage, planBuild} from '../../formats/dockerfile/stages'
import {LimitExceeded, withinLimits} from '../../formats/limits'
import type {Store} from '../../workspace/store'
import {dockerfileOf} from '../containers'

/** The image's `WORKDIR`s, and then the steps that its `ONBUILD`s leave to the next build. */
export function inheritedSteps(store: Store, model: ComposeModel, name: string): FileStep[] {
  const service = model.services.get(name)
  const dockerfile = service && dockerfileOf(model, service, store)
  const build = dockerfile && withinLimits(() => planBuild(dockerfile, buildArguments(model, service)))
  if (!build || build instanceof LimitExceeded) return []
  const stages = lineage(build, service.build?.target)
  const workdirs = stages.flatMap(({steps}) => steps.filter(({kind}) => kind === 'workdir'))
  return [...workdirs, ...(stages.at(-1)?.deferred ?? [])]
}
