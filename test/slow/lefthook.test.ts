// The recipe in the docs, under real lefthook.
import {mkdirSync, readFileSync, symlinkSync} from 'node:fs'

import {expect, test} from 'vitest'

import {BIN, project, ROOT} from '../support/project'

const RECIPE = /## lefthook\n[^]*?```yaml\n([^]*?)```/.exec(readFileSync(`${ROOT}/docs/hooks-and-ci.md`, 'utf8'))[1]
const OLD = 'FROM x\nENV OLD_PASSWORD=hunter2\n'

test('a commit is refused for a new finding alone', () => {
  const folder = project({'lefthook.yml': RECIPE, Dockerfile: OLD}).track('.')
  mkdirSync(folder.path('node_modules/.bin'), {recursive: true})
  symlinkSync(BIN, folder.path('node_modules/.bin/envctl'))
  expect(folder.exec('lefthook', ['install']).status).toBe(0)
  const commit = (...args) => folder.exec('git', ['commit', '-qam', 'x', ...args])

  expect(commit()).toMatchObject({status: 1, stderr: expect.stringContaining('OLD_PASSWORD')})
  commit('--no-verify')
  folder.write({Dockerfile: `${OLD}ENV NEW_PASSWORD=hunter2\n`})
  expect(commit()).toMatchObject({status: 1, stderr: expect.stringContaining('NEW_PASSWORD')})
  folder.write({Dockerfile: `${OLD}USER a\n`})
  expect(commit()).toMatchObject({status: 0, stderr: expect.stringContaining('1 older finding')})
})
