// What envctl looks into, and what it says where it cannot look.
import {expect, test} from 'vitest'

import {brief, compose, manifest, project} from '../support/project'

test.each([
  ['is absent', {PATH: '/nowhere'}, 'git is not installed'],
  ["refuses the folder's owner", {GIT_TEST_ASSUME_DIFFERENT_OWNER: '1'}, 'safe.directory'],
])('a repository is not passed where git %s', (_, env, reason) => {
  const folder = project({'envctl.yaml': manifest('A'), '.env': 'A=1\n'})
  expect(folder.envctl('check', {env}).status).toBe(0)
  folder.track('.env')
  for (const line of ['check', 'check --staged', 'rename A B'])
    expect(folder.envctl(line, {env})).toMatchObject({status: 2, stderr: expect.stringContaining(reason)})
  expect(folder.envctl(['run', '--', process.execPath, '-v'], {env}).status).toBe(0)
})

test('a broken index is a failure, and an empty .git folder is no repository', () => {
  expect(project({'.env': 'A=1\n'}).track('.env').write({'.git/index': 'x'}).envctl('check').status).toBe(2)
  expect(project({'.env': 'A=1\n', '.git/note': ''}).envctl('check').status).toBe(0)
})

function withSubmodule(outer, inner) {
  const folder = project(outer).write(
    Object.fromEntries(Object.entries(inner).map(([name, text]) => [`lib/${name}`, text])),
  )
  for (const line of ['init -q', 'add .', 'commit -qm x']) folder.git('-C', 'lib', ...line.split(' '))
  return folder.track('.')
}

test.each([
  [
    'a manifest that the project lists',
    {'envctl.yaml': 'manifests: [lib/*.yaml]\n', '.env.example': ''},
    {'shared.yaml': manifest('A')},
    ['error missing-variable .env.example:1 A'],
  ],
  [
    'a project',
    {},
    {'envctl.yaml': manifest('A'), '.env.example': ''},
    ['error missing-variable lib/.env.example:1 A'],
  ],
  [
    'what extends, include and build name',
    {
      'compose.yaml': `include: [lib/more.yaml]\n${compose('extends: {file: lib/base.yaml, service: app}', 'build: lib')}`,
    },
    {
      'base.yaml': compose('environment: [A = 1]'),
      'more.yaml': compose('environment: [B = 1]').replace('app', 'other'),
      Dockerfile: 'FROM x\nENV DB_PASSWORD=hunter2\n',
    },
    [
      'error secret-in-image lib/Dockerfile:2 DB_PASSWORD',
      'error syntax-error lib/base.yaml:4',
      'error syntax-error lib/more.yaml:4',
    ],
  ],
  ['nothing else', {}, {'compose.yaml': compose('environment: [A = 1]'), 'manifests/pod.yaml': 'kind: Pod\n'}, []],
])('of a submodule, check reads %s', (_, outer, inner, expected) => {
  const folder = withSubmodule(outer, inner)
  expect(folder.findings().map(brief).sort()).toEqual(expected)
  const asInHook = {env: {GIT_INDEX_FILE: folder.path('.git/index')}}
  expect(folder.findings('--staged', asInHook).map(brief).sort()).toEqual(expected)
})

test('the shell answers for the checked folder alone', () => {
  const folder = project({
    '.env.example': 'A=\n',
    'tool/.env.example': 'B=\n',
    'other/envctl.yaml': manifest('C, required: true'),
  })
  const lacking = (flags) => folder.findings(flags).map(({variable}) => variable)
  expect(lacking('--host-env')).toEqual(['A'])
  expect(lacking('--host-env tool')).toEqual(['B'])
  expect(lacking('--host-env other')).toEqual(['C'])
})

test('nothing is called unused while an included file is absent', () => {
  const folder = project({'.env.example': 'WIDGETS=\n', 'compose.yaml': `include: [more.yaml]\n${compose()}`})
  expect(folder.findings('--scan')).toEqual([])
  expect(folder.write({'more.yaml': 'services: {}\n'}).findings('--scan')).toMatchObject([{rule: 'unused-variable'}])
})

test('explain reads an env_file in the home folder, and says what it leaves out', () => {
  const folder = project({
    'home/a.env': 'A=one\n',
    'compose.yaml': `include: [oci://example.com/x]\n${compose('env_file: ~/a.env')}`,
  })
  const {status, stdout, stderr} = folder.envctl('explain --format json', {env: {HOME: folder.path('home')}})
  expect([status, JSON.parse(stdout).services.app.environment.A.value]).toEqual([0, 'one'])
  expect(stderr).toMatch(/^compose.yaml:1: This file is remote/)
})

test.each([
  ['scripts', {'a.js': 'use(process.env.AA.length)\n', 'scripts/a.js': ''}, ['warning undeclared-variable a.js:1 AA']],
  [
    'scripts',
    {'a.py': 'import os\nuse(os.environ["AA"])\n', 'scripts/a.py': ''},
    ['warning undeclared-variable a.py:2 AA'],
  ],
  ['config', {'config/a.yml': '', 'resources/application.yml': 'a: <%= ENV.fetch("AA") %>\n'}, []],
])('a scan finds the same in a project whose own folder is called %s', (name, files, expected) => {
  const own = Object.entries({...files, '.env.example': '# None\nTZ=UTC\n'})
  for (const cwd of ['app', name]) {
    const folder = project(Object.fromEntries(own.map(([path, text]) => [`${cwd}/${path}`, text])))
    expect(folder.findings('--scan --show-optional', {cwd}).map(brief)).toEqual(expected)
    expect(folder.findings('--scan', {cwd}).map(brief)).toEqual(expected)
  }
})
