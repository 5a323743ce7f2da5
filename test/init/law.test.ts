import fc from 'fast-check'
import {expect, test} from 'vitest'

import {explain} from '../../src'
import {adoption, holdLaw} from '../support/adoption'
import {runs} from '../support/arbitrary'

async function byEnvctl({dir}, shell, files) {
  const {services, errors} = await explain({cwd: dir, hostEnv: shell, files, profiles: ['*'], reveal: true})
  const valuesOf = ({environment}) =>
    Object.fromEntries(Object.entries(environment).map(([name, {value}]) => [name, value]))
  return errors ? 'refused' : Object.entries(services).map(([name, service]) => [name, valuesOf(service)])
}

test('adopting a random stack changes no file and no container, and adds no error', {timeout: 120_000}, async () => {
  const options = runs(100)
  let adopted = 0
  await fc.assert(
    fc.asyncProperty(adoption, async (sample) => void (adopted += Number(await holdLaw(sample, byEnvctl)))),
    options,
  )
  expect(adopted).toBeGreaterThan(options.numRuns * 0.9)
})
