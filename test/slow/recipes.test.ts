// The CI and Make recipes of docs/hooks-and-ci.md, taken from the page.
import {readFileSync} from 'node:fs'

import {expect, test} from 'vitest'
import {parse} from 'yaml'

import {blocksIn, follow, section, withEnvctl} from '../support/docs'
import {project, ROOT} from '../support/project'
import {pullRequest} from '../support/pull-request'
import {RANDOM} from '../support/secrets'

const recipe = (heading) => section('hooks-and-ci.md', heading)
const WORKFLOWS = blocksIn(recipe('GitHub Actions')).map(({body}) => [/^# (\S+)/.exec(body)[1], body])
const pull = pullRequest()
const installed = (workspace) => withEnvctl(workspace, 'node_modules/.bin/envctl')

test.each(WORKFLOWS)('actionlint passes %s', (name, text) => {
  // Of a local action, it checks the definition and the inputs too.
  const folder = project({
    [name]: text.replace('OWNER/envctl@COMMIT', './envctl'),
    'envctl/action.yml': readFileSync(`${ROOT}/action.yml`),
  })
  expect(folder.track().exec('actionlint', [name])).toMatchObject({status: 0, stdout: ''})
})

test('the job summary has what the pull request adds', () => {
  const {steps} = parse(WORKFLOWS.find(([name]) => name.endsWith('env-changes.yml'))[1]).jobs.summary
  const workspace = installed(pull.checkOut(pull.merge, {depth: steps[0].with['fetch-depth']}))
  const env = {GITHUB_STEP_SUMMARY: workspace.path('summary.md')}
  expect(workspace.exec('bash', ['-ec', steps.at(-1).run], {env}).status).toBe(0)
  expect(workspace.read('summary.md').match(/SMTP_HOST|PORT/g)).toEqual(['SMTP_HOST'])
})

test.each([
  ['a merge request', pull.head, {CI_MERGE_REQUEST_DIFF_BASE_SHA: pull.fork}, ['NEW'], 2],
  [
    'merged results',
    pull.merge,
    {CI_MERGE_REQUEST_DIFF_BASE_SHA: pull.fork, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: pull.base},
    ['NEW'],
    3,
  ],
  ['a merge request that adds nothing', pull.fork, {CI_MERGE_REQUEST_DIFF_BASE_SHA: pull.fork}, [], 1],
  ['the default branch', pull.base, {}, ['LATER', 'OLD'], 2],
])('the GitLab job, for %s', (_, sha, env, failing, reported) => {
  const {script, variables, artifacts} = parse(blocksIn(recipe('GitLab CI'))[0].body).envctl
  const workspace = installed(pull.checkOut(sha, {depth: variables.GIT_DEPTH}))
  const {status, stdout} = workspace.exec('sh', ['-ec', script.join('\n')], {env})
  expect([status, stdout.match(/[A-Z]+(?=_PASSWORD is)/g) ?? []]).toEqual([Math.min(1, failing.length), failing])
  expect(JSON.parse(workspace.read(artifacts.reports.codequality))).toHaveLength(reported)
})

test.runIf(project().exec('make', ['--version']).status === 0)('the Make recipe does what it says', () => {
  const folder = project({'.gitignore': '.env\n'}).track()
  follow(folder, recipe('Make'), {CI_API_TOKEN: RANDOM})
  expect(folder.read('.env')).toBe(folder.read('env.example'))
})
