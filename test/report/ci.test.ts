import {symlinkSync} from 'node:fs'

import {describe, expect, test} from 'vitest'

import {project} from '../support/project'

const ERROR = 'ENV DB_PASSWORD=hunter2\n'
const WARNING = 'ENV API_SECRET=changeme\n'
const BAKED = `FROM x\n${ERROR}`

const sarifRun = (folder, options) => JSON.parse(folder.envctl('check --format sarif', options).stdout).runs[0]

test('github names the place and the rule in each text, which is all that the log shows', () => {
  const lines = project({Dockerfile: `FROM x\n${ERROR.repeat(12)}`}).envctl('check --format github').stdout
  expect(lines.split('\n')[11].split('::')[2]).toMatch(/^Dockerfile:13:5: DB_PASSWORD .* \(secret-in-image\)%0A/)
})

test.each([
  ['errors rank as high', ERROR, ['error'], '7.5'],
  ['warnings rank as medium', WARNING, ['warning'], '5.0'],
  ['a mix is left to rank by level', ERROR + WARNING, ['error', 'warning'], undefined],
])('in sarif, %s', (_, lines, levels, score) => {
  const {tool, results} = sarifRun(project({Dockerfile: `FROM x\n${lines}`}))
  expect(results.map(({level}) => level)).toEqual(levels)
  expect(tool.driver.rules[results[0].ruleIndex].properties).toEqual({tags: ['security'], 'security-severity': score})
})

test('in a workflow, sarif leaves the line hash to the upload step, which warns of any other', () => {
  const folder = project({Dockerfile: BAKED})
  const {primaryLocationLineHash, ...own} = sarifRun(folder).results[0].partialFingerprints
  expect(primaryLocationLineHash).toBe(`${own['envctl/v1'].slice(0, 16)}:1`)
  expect(sarifRun(folder, {env: {GITHUB_ACTIONS: 'true'}}).results[0].partialFingerprints).toEqual(own)
})

describe('paths', () => {
  const issues = (folder, paths, options) => JSON.parse(folder.envctl(`check --format gitlab ${paths}`, options).stdout)
  const pathsOf = (...args) => issues(...args).map(({location}) => location.path)

  test.each([
    ['github', 'file=app/Dockerfile,'],
    ['sarif', '"uri": "app/Dockerfile"'],
    ['gitlab', '"path": "app/Dockerfile"'],
    ['junit', 'file="app/Dockerfile"'],
    ['json', '"file": "../Dockerfile"'],
    ['text', '../Dockerfile\n'],
  ])('from a subfolder, %s has %j', (format, expected) => {
    const folder = project({'app/Dockerfile': BAKED, 'app/src/a': ''}).track()
    expect(folder.envctl(`check --format ${format} ..`, {cwd: 'app/src'}).stdout).toContain(expected)
  })

  test('a fingerprint is the same from any folder', () => {
    const folder = project({'app/Dockerfile': BAKED}).track()
    expect(issues(folder, '.', {cwd: 'app'})).toEqual(issues(folder, '.'))
  })

  test.each([
    ['to a file of another name', 'repo/shared/image', 'shared/image'],
    ['to a file that is checked too', 'repo/shared/Dockerfile', 'shared/Dockerfile'],
    ['out of the repository', 'image', 'Dockerfile'],
  ])('a link %s', (_, target, expected) => {
    const folder = project({[target]: BAKED, 'repo/a': ''})
    folder.git('init', '-q', 'repo')
    symlinkSync(`../${target}`, folder.path('repo/Dockerfile'))
    expect(pathsOf(folder, '.', {cwd: 'repo'})).toEqual([expected])
  })

  test('a repository below the working folder', () => {
    const folder = project({'repo/app/Dockerfile': BAKED})
    folder.git('init', '-q', 'repo')
    expect(pathsOf(folder, 'repo')).toEqual(['app/Dockerfile'])
  })

  test("with no git, the job's checkout is the root, or else the working folder", () => {
    const folder = project({'app/Dockerfile': BAKED})
    expect(pathsOf(folder, '.', {cwd: 'app', env: {CI_PROJECT_DIR: folder.dir}})).toEqual(['app/Dockerfile'])
    expect(pathsOf(folder, '.', {cwd: 'app'})).toEqual(['Dockerfile'])
  })
})
