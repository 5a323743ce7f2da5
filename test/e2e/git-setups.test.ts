// Repositories that are set up in less usual ways.
import {mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync} from 'node:fs'

import {describe, expect, test} from 'vitest'

import {brief, compose, manifest, project} from '../support/project'
import {RANDOM} from '../support/secrets'

const BAD = 'FROM x\nENV DB_PASSWORD=hunter2\n'
const found = (folder, flags, options) => folder.findings(flags, options).map(brief)
const listing = (out) => `generate: [{target: example, out: ${out}}]\n`

function committed(folder) {
  folder.track('.').git('commit', '-qm', 'x')
  return folder
}

describe('a stale output in the index', () => {
  const hint = (folder) => folder.findings('--staged').find(({rule}) => rule === 'stale-output')?.hint
  const settings = listing('.env.example')

  test('is to be generated, and then added', () => {
    const folder = project({'envctl.yaml': manifest('A') + settings}).track('.')
    expect(hint(folder)).toBe('Run envctl generate, then git add .env.example')
    folder.envctl('generate')
    expect(hint(folder)).toBe('The copy on disk is right. Run git add .env.example')
  })

  test('that was added without its manifest names the manifest', () => {
    const folder = project({'envctl.yaml': manifest('A') + settings}).track('.')
    folder.write({'envctl.yaml': manifest('A', 'B') + settings}).envctl('generate')
    expect(hint(folder.track('.env.example'))).toBe('Run envctl generate, then git add .env.example envctl.yaml')
  })
})

test('the index gives the same findings as the disk through linked folders', () => {
  const folder = project({
    'compose.yaml': compose('build: {context: link/app, dockerfile: image}'),
    'real/app/image': `${BAD}COPY . .\n`,
    'real/app/.env': `API_KEY=${RANDOM}\n`,
  })
  symlinkSync('hop', folder.path('link'))
  symlinkSync('real/', folder.path('hop'))
  symlinkSync('loop/x', folder.path('loop'))
  const onDisk = found(folder.track('.'))
  expect(onDisk).toContain('error secret-in-image link/app/image:2 DB_PASSWORD')
  expect(found(folder, '--staged')).toEqual(onDisk)
  expect(found(committed(folder), '--staged --since HEAD')).toEqual([])
})

describe('a sparse checkout', () => {
  function origin() {
    const folder = project({
      'envctl.yaml': listing('deploy/.env.example'),
      'manifests/app.yaml': manifest('A'),
      'compose.yaml': compose('environment: ["A=${A:-}"]'),
      'far/Dockerfile': BAD,
      'other/envctl.yaml': manifest('B'),
      'near/Dockerfile': `${BAD}\n`,
    })
    folder.envctl('generate')
    committed(folder).git('config', 'uploadpack.allowFilter', 'true')
    return folder
  }
  const NEAR = 'error secret-in-image near/Dockerfile:2 DB_PASSWORD'

  test.each([['manifests'], ['deploy'], ['none']])('of near and %s reports on what it has', (other) => {
    const folder = origin()
    folder.git('sparse-checkout', 'set', 'near', other)
    expect(found(folder)).toEqual([NEAR])
    expect(found(folder, '--staged')).toEqual([NEAR.replace('near', 'far'), NEAR])
  })

  function withSharedName() {
    const folder = committed(project({'near/.env.example': 'A=1\n', 'far/.env.example': 'A=1\nB=2\n'}))
    folder.git('sparse-checkout', 'set', 'near')
    return folder
  }

  test('removes no variable in the eyes of diff', () => {
    const folder = withSharedName().write({'near/.env.example': 'A=1\nC=3\n'})
    const {changes} = JSON.parse(folder.envctl('diff HEAD --format json').stdout)
    expect(changes).toMatchObject([{kind: 'added', variable: 'C'}])
  })

  test.each(['rename A C', 'remove A'])('is named by %s, which edits only a part', (line) => {
    const {status, stdout, stderr} = withSharedName().envctl(line)
    expect(status).toBe(0)
    expect(stdout + stderr).toContain('outside this sparse checkout')
  })

  test('of a partial clone fetches nothing, and names what it lacks', () => {
    const clone = project()
    clone.git('clone', '-q', '--filter=blob:none', '--sparse', `file://${origin().dir}`, '.')
    clone.git('sparse-checkout', 'set', 'near', 'manifests')
    const packs = () => readdirSync(clone.path('.git/objects/pack'))
    const before = packs()
    expect(found(clone)).toEqual([NEAR])
    const findings = clone.findings('--staged')
    expect(findings.map(brief)).toContain(NEAR)
    expect(findings.find(({file}) => file === 'far/Dockerfile').message).toContain('has not fetched it')
    clone.git('mv', 'near/Dockerfile', 'near/a.Dockerfile')
    expect(clone.envctl('check --staged --since HEAD').status).toBe(0)
    expect(packs()).toEqual(before)
  })
})

test.each(['--skip-worktree', '--assume-unchanged'])('of a file marked %s, what git holds counts', (mark) => {
  const [empty, secret] = ['API_KEY=\n', `API_KEY=${RANDOM}\n`]
  const folder = committed(project({'a/.env': empty, 'b/.env': secret}))
  folder.git('update-index', mark, 'a/.env', 'b/.env')
  folder.write({'a/.env': secret, 'b/.env': empty})
  for (const flags of ['', '--staged']) expect(found(folder, flags)).toEqual(['error secret-in-git b/.env:1 API_KEY'])
})

test('GIT_DIR and GIT_WORK_TREE stand in for .git', () => {
  const folder = committed(project({'a/Dockerfile': BAD, 'b/Dockerfile': 'FROM x\n'}))
  folder.write({'b/Dockerfile': BAD}).git('add', '.')
  renameSync(folder.path('.git'), folder.path('../store'))
  const env = {GIT_DIR: folder.path('../store'), GIT_WORK_TREE: folder.dir}
  expect(found(folder, '--staged --since HEAD', {env})).toEqual(['error secret-in-image b/Dockerfile:2 DB_PASSWORD'])
  const below = {cwd: 'a', env: {GIT_DIR: '../../store', GIT_WORK_TREE: '..'}}
  expect(found(folder, '--staged', below)).toEqual(['error secret-in-image Dockerfile:2 DB_PASSWORD'])
  expect(folder.envctl('hook install', {env}).status).toBe(0)
  expect(folder.exec('git', ['commit', '-qm', 'x'], below).stderr).toContain('b/Dockerfile')
})

describe.runIf(process.platform === 'linux')('a folder whose name is not UTF-8', () => {
  function withFolder(folder, byte, files) {
    const path = (name) => Buffer.concat([Buffer.from(folder.path('caf')), Buffer.of(byte), Buffer.from(`/${name}`)])
    mkdirSync(path(''))
    for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text)
    return folder
  }

  test('is read, outside git and in it', () => {
    const folder = withFolder(project(), 0xe9, {Dockerfile: BAD})
    const expected = ['error secret-in-image caf\uFFFD/Dockerfile:2 DB_PASSWORD']
    expect([found(folder), found(folder.track('.')), found(folder, '--staged')]).toEqual([expected, expected, expected])
  })

  test('is named where another reads the same', () => {
    const folder = withFolder(withFolder(project(), 0xe9, {Dockerfile: BAD}), 0xe8, {Dockerfile: ''})
    expect(found(folder)).toEqual(['error unreadable-file caf\uFFFD/Dockerfile:1'])
  })

  test('gets no twin from a fix', () => {
    const folder = withFolder(project(), 0xe9, {'envctl.yaml': manifest('A') + listing('.env.example')})
    expect(folder.envctl('check --fix').stderr).toContain('its path is not UTF-8')
    expect(readdirSync(folder.dir)).toHaveLength(1)
  })
})
