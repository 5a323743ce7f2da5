// envctl and the real Compose resolve the same random stacks.
import fc from 'fast-check'
import {beforeAll, expect, test} from 'vitest'

import {explain} from '../../src'
import {adoption, holdLaw} from '../support/adoption'
import {runs} from '../support/arbitrary'
import {project} from '../support/project'
import {findCompose, realCompose} from '../support/real-compose'
import {stack} from '../support/stacks'

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]))

async function byEnvctl(folder, shell) {
  const {services, errors} = await explain({cwd: folder.dir, hostEnv: shell, reveal: true})
  return errors ? 'refused' : mapValues(services, ({environment}) => mapValues(environment, ({value}) => value))
}

beforeAll(() => void findCompose())

test('explain gives each container what Compose gives it, and refuses what Compose refuses', {timeout: 0}, async () => {
  const options = runs(150)
  let accepted = 0
  await fc.assert(
    fc.asyncProperty(stack, async ({files, shell}) => {
      const folder = project(files)
      const {services, refusal} = realCompose(folder, {shell})
      if (services) accepted++
      const expected = services ? mapValues(services, ({environment}) => environment) : 'refused'
      expect(await byEnvctl(folder, shell), refusal).toEqual(expected)
    }),
    options,
  )
  // Agreeing on refusals alone would prove little.
  expect(accepted).toBeGreaterThan(options.numRuns / 2)
})

test('by Compose, adopting a stack changes no container', {timeout: 0}, async () => {
  const byCompose = (folder, shell, files = []) => {
    const flags = [...files.flatMap((file) => ['-f', file]), '--profile', '*']
    return realCompose(folder, {shell, flags}).services ?? 'refused'
  }
  await fc.assert(
    fc.asyncProperty(adoption, async (sample) => void (await holdLaw(sample, byCompose))),
    runs(60),
  )
})
