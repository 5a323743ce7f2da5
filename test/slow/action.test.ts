// The steps of action.yml, run as GitHub's runner would run them.
import {existsSync} from 'node:fs'

import {beforeAll, describe, expect, test} from 'vitest'
import {parse} from 'yaml'

import {checkout, NPM_ENV} from '../support/checkout'
import {project} from '../support/project'
import {baked, pullRequest} from '../support/pull-request'

let action, definition, pull

function runStep(step, workspace, inputs, env) {
  const context = {
    'github.action_path': action.dir,
    'github.event.pull_request.base.sha': pull.fork,
    ...Object.fromEntries(
      Object.entries(definition.inputs).map(([name, input]) => [`inputs.${name}`, inputs[name] ?? input.default]),
    ),
  }
  const fill = (text) => text.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => context[name])
  return workspace.exec('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', step.run], {
    cwd: fill(step['working-directory']),
    env: {
      GITHUB_ACTIONS: 'true',
      GITHUB_ACTION_PATH: action.dir,
      GITHUB_WORKSPACE: workspace.dir,
      ...env,
      ...Object.fromEntries(Object.entries(step.env ?? {}).map(([name, text]) => [name, fill(text)])),
    },
  })
}

function check(workspace, inputs) {
  const event = {GITHUB_REF: 'refs/pull/1/merge', GITHUB_SHA: pull.merge, GITHUB_BASE_REF: 'main'}
  const {status, stdout, stderr} = runStep(definition.runs.steps[1], workspace, inputs, event)
  return {status, stderr, files: [...stdout.matchAll(/^::error file=([^,]+)/gm)].map(([, file]) => file)}
}

const resultsIn = (workspace, name) => JSON.parse(workspace.read(name)).runs[0].results
const ALL = ['later/Dockerfile', 'new/Dockerfile', 'old/Dockerfile']
const ONLY_NEW = {status: 1, files: ['new/Dockerfile']}

beforeAll(() => {
  pull = pullRequest()
  action = checkout()
  definition = parse(action.read('action.yml'))
  const {status, stderr} = runStep(definition.runs.steps[0], action, {}, NPM_ENV)
  if (status !== 0) throw new Error(stderr)
})

describe('sarif-file', () => {
  test('is written into a folder that is not there, beside the annotations', () => {
    const workspace = pull.checkOut(pull.merge)
    expect(check(workspace, {args: '--strict new', 'sarif-file': 'out/a b.sarif'})).toMatchObject(ONLY_NEW)
    expect(resultsIn(workspace, 'out/a b.sarif')).toHaveLength(1)
  })

  test.each([
    ['a refusal', {}, '--no-such-flag'],
    ['an invalid manifest', {'envctl.yaml': 'env: 1\n'}, ''],
  ])('is absent after %s', (_, files, args) => {
    const workspace = project({...files, Dockerfile: baked('A_PASSWORD'), 'a.sarif': 'stale'})
    expect(check(workspace, {args, 'sarif-file': 'a.sarif'}).status).toBe(2)
    expect(existsSync(workspace.path('a.sarif'))).toBe(false)
  })

  test('fails a clean check if it cannot be written', () => {
    expect(check(project({'.env.example': 'A=1\n'}), {'sarif-file': '.env.example/a.sarif'})).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('sarif-file could not be written'),
    })
  })
})

test('working-directory gives paths from the root of a checkout under a path', () => {
  const workspace = pull.checkOut(pull.merge, {path: 'src'})
  const inputs = {'working-directory': 'src/new', since: 'main', 'sarif-file': 'a.sarif'}
  expect(check(workspace, inputs)).toMatchObject(ONLY_NEW)
  expect(resultsIn(workspace, 'a.sarif')[0].locations[0].physicalLocation.artifactLocation.uri).toBe('new/Dockerfile')
})

describe('since', () => {
  test.each(['main', 'origin/main', 'an older base.sha'])('%s, on the shallow merge commit', (ref) => {
    const workspace = pull.checkOut(pull.merge)
    const since = ref.includes(' ') ? pull.fork : ref
    expect(check(workspace, {since, 'sarif-file': 'a.sarif'})).toMatchObject(ONLY_NEW)
    expect(resultsIn(workspace, 'a.sarif')).toHaveLength(ALL.length)
    expect(workspace.git('rev-list', '--count', 'HEAD')).toBe('3\n')
  })

  test.each(['main', 'origin/main', 'v1', 'HEAD~2'])("%s, on a shallow checkout of the branch's head", (since) => {
    expect(check(pull.checkOut(pull.head), {since})).toMatchObject(ONLY_NEW)
  })

  test.each(['', '0'.repeat(40)])('%j reports all', (since) => {
    expect(check(pull.checkOut(pull.merge), {since}).files).toEqual(ALL)
  })

  test('where nothing can be fetched, it says what to set, and a depth of 2 does', () => {
    const [shallow, deeper] = [1, 2].map((depth) => pull.checkOut(pull.merge, {depth}))
    for (const workspace of [shallow, deeper]) workspace.git('remote', 'remove', 'origin')
    expect(check(shallow, {since: 'main'})).toMatchObject({status: 2, stderr: expect.stringContaining('fetch-depth')})
    expect(check(deeper, {since: 'main'})).toMatchObject(ONLY_NEW)
  })

  test('a ref that does not exist fails the step', () => {
    expect(check(pull.checkOut(pull.merge), {since: 'mian'})).toMatchObject({status: 2, files: []})
  })
})
