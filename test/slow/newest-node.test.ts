// The tests that lean most on Node itself, run again on its newest release.
import {delimiter, dirname, join} from 'node:path'

import {expect, test} from 'vitest'

import {newestNode} from '../support/other-nodes'
import {project, ROOT} from '../support/project'

const FILES = ['beside-env', 'run', 'startup', 'write']

test('the quick end-to-end tests pass', () => {
  const node = newestNode()
  const args = ['run', '--project', 'everyday', ...FILES.map((name) => `test/e2e/${name}.test.ts`)]
  const {status, stdout, stderr} = project().exec(node, [join(ROOT, 'node_modules/vitest/vitest.mjs'), ...args], {
    cwd: ROOT,
    env: {PATH: dirname(node) + delimiter + process.env.PATH, NO_COLOR: '1'},
  })
  expect(status, stdout + stderr).toBe(0)
  expect(stdout).toMatch(/^[1-9]\d+ passed, 0 failed/m)
})
