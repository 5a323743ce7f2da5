import {expect, test} from 'vitest'

import {follow, page} from '../support/docs'
import {project} from '../support/project'
import {RANDOM} from '../support/secrets'

test('the guide does what it says', {timeout: 60_000}, () => {
  const folder = project().track()
  const env = {CI_DB_PASSWORD: RANDOM, CI_SESSION_SECRET: [...RANDOM].reverse().join('')}
  follow(folder, page('guide.md'), env)
  expect(folder.read('.env')).toMatch(/^SESSION_SECRET=[\da-f]{64}$/m)
  const {services} = JSON.parse(folder.envctl('explain --format json').stdout)
  expect([services.worker.environment.QUEUE_SIZE?.value, services.web.environment.QUEUE_SIZE]).toEqual([
    '10',
    undefined,
  ])
})
