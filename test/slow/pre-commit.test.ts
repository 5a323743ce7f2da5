// The pre-commit framework installs the hooks from a repository, as it does for a user.
import {chmodSync} from 'node:fs'

import {beforeAll, expect, test} from 'vitest'

import {checkout, NPM_ENV} from '../support/checkout'
import {manifest, project} from '../support/project'

let source, env
beforeAll(() => {
  source = checkout()
  env = {...NPM_ENV, PRE_COMMIT_HOME: project().dir}
})

test('try-repo refuses a real commit, and accepts it once mended', () => {
  const folder = project({Dockerfile: 'FROM x\nENV DB_PASSWORD=hunter2\n'}).track('.')
  folder.write({'.git/hooks/pre-commit': `#!/bin/sh\nexec pre-commit try-repo '${source.dir}' envctl-check\n`})
  chmodSync(folder.path('.git/hooks/pre-commit'), 0o755)
  const commit = () => folder.exec('git', ['commit', '-qm', 'x'], {env})

  expect(commit()).toMatchObject({status: 1, stderr: expect.stringContaining('secret-in-image')})
  folder.write({Dockerfile: 'FROM x\n'}).git('add', '.')
  expect(commit()).toMatchObject({status: 0, stderr: expect.stringMatching(/envctl check\.+Passed/)})
})

test('the generate hook rewrites a stale output, and passes once that is staged', () => {
  const rev = source.git('rev-parse', 'HEAD').trim()
  const hooks = [{id: 'envctl-generate'}, {id: 'envctl-check'}]
  const settings = 'generate: [{target: example, out: .env.example}]\n'
  const folder = project({
    '.pre-commit-config.yaml': JSON.stringify({repos: [{repo: source.dir, rev, hooks}]}),
    'envctl.yaml': manifest('A, default: 1') + settings,
  })
  folder.envctl('generate')
  folder.write({'envctl.yaml': manifest('A, default: 1', 'B, default: 2') + settings}).track('.')
  const run = () => folder.exec('pre-commit', ['run'], {env})

  expect(run()).toMatchObject({status: 1, stdout: expect.stringContaining('files were modified by this hook')})
  expect(folder.read('.env.example')).toContain('B=2')
  folder.git('add', '.')
  expect(run().status).toBe(0)
})
