import {chmodSync, mkdirSync, symlinkSync} from 'node:fs'

import {describe, expect, test} from 'vitest'

import {check} from '../../src'
import {RULE_IDS} from '../../src/contract/rule-ids'
import {BIN, brief, compose, manifest, project, ROOT} from '../support/project'

const drifting = {
  'envctl.yaml': manifest('A', 'B'),
  '.env.example': 'A=\n',
  'api/Dockerfile': 'FROM x\nENV DB_PASSWORD=hunter2\n',
}

test("the README's demo finds drift and a baked secret", () => {
  const {stdout, status} = project().envctl('check fixtures/demo', {cwd: ROOT})
  expect(status).toBe(1)
  expect(stdout).toMatch(/missing-variable[^]*secret-in-image[^]*undeclared-variable/)
})

test('JSON has the documented shape, with positions at the name', () => {
  const {stdout, stderr, status} = project(drifting).envctl('check --format json api')
  expect([status, stderr]).toEqual([1, ''])
  const place = {file: 'api/Dockerfile', line: 2, column: 5, endLine: 2, endColumn: 16}
  const texts = {message: expect.stringContaining('DB_PASSWORD'), hint: expect.stringContaining('--mount=type=secret')}
  expect(JSON.parse(stdout)).toEqual({
    version: 1,
    findings: [
      {rule: 'secret-in-image', severity: 'error', variable: 'DB_PASSWORD', ...place, ...texts, fixable: false},
    ],
    summary: {errors: 1, warnings: 0, files: 1},
  })
})

test('the project is found upward, and paths are relative to the working folder', () => {
  expect(project(drifting).findings('', {cwd: 'api'}).map(brief)).toEqual([
    'error missing-variable ../.env.example:1 B',
    'error secret-in-image Dockerfile:2 DB_PASSWORD',
  ])
})

test('warnings fail only under --strict', () => {
  const folder = project({'.env': 'A=1\nA=2\n'})
  expect([folder.envctl('check').status, folder.envctl('check --strict').status]).toEqual([0, 1])
})

test('an invalid manifest is a finding with a suggestion, and exits 2', () => {
  const {stdout, status} = project({'envctl.yaml': manifest('A, requierd: true')}).envctl('check --format json')
  expect([status, JSON.parse(stdout).findings]).toMatchObject([
    2,
    [{rule: 'invalid-manifest', line: 2, hint: 'Did you mean required?'}],
  ])
})

test.each([
  ['check --nope', /--nope/],
  ['check --format xml', /one of: text, json/],
  ['check gone', /gone does not exist/],
  ['check --env-file gone', /gone does not exist/],
  ['check --stack gone', /no stack "gone"/],
  ['check --staged', /git repository/],
  ['chekc', /Did you mean check\?/],
  ['rules duplicate-keys', /Did you mean duplicate-key\?/],
])('%s exits 2, and says why on stderr', (line, cause) => {
  expect(project(drifting).envctl(line)).toMatchObject({status: 2, stdout: '', stderr: expect.stringMatching(cause)})
})

test('a repeatable flag takes one value, and does not swallow the path', () => {
  expect(
    project({...drifting, values: 'A=1\n'})
      .findings('--env-file values api')
      .map(({file}) => file),
  ).toEqual(['api/Dockerfile'])
})

test('checking no files says so', () => {
  expect(project().envctl('check')).toMatchObject({status: 0, stderr: expect.stringMatching(/No files were checked/)})
})

test("the shell's variables count only with --host-env", () => {
  const folder = project({'envctl.yaml': manifest('LOG_LEVEL, enum: [info]')})
  const env = {LOG_LEVEL: 'loud', COMPOSE_FILE: 'gone.yaml'}
  expect(folder.findings('', {env})).toEqual([])
  expect(folder.findings('--host-env', {env}).map(brief)).toEqual(['error invalid-value envctl.yaml:2 LOG_LEVEL'])
})

test('Node does not take --env-file for its own flag', () => {
  const folder = project({values: 'NODE_OPTIONS=--require=./gone.js\n'})
  expect([
    folder.exec(BIN, ['check', '--env-file', 'values']).status,
    folder.exec(BIN, ['check', '--env-file', 'gone']).status,
  ]).toEqual([0, 2])
})

test('colour is for terminals, and not under NO_COLOR', () => {
  const folder = project(drifting)
  const onTerminal = (env) => folder.exec('script', ['-qec', `${BIN} check`, '/dev/null'], {env}).stdout
  expect(folder.envctl('check', {env: {FORCE_COLOR: '1'}}).stdout).not.toContain('\x1b')
  if (process.platform !== 'linux') return
  expect(onTerminal({TERM: 'xterm'})).toContain('\x1b[31m')
  expect(onTerminal({TERM: 'xterm', NO_COLOR: '1'})).toMatch(/^[^\u001b]*secret-in-image[^\u001b]*$/) // eslint-disable-line no-control-regex
})

test('discovery skips node_modules and ignored folders, but finds ignored env files', () => {
  const twice = 'A=1\nA=2\n'
  const files = {
    '.gitignore': '.env\nbuild/\n',
    '.env': twice,
    'only/.env': twice,
    'build/.env': twice,
    'node_modules/x/.env': twice,
  }
  const folder = project(files).track('.gitignore')
  expect(folder.findings().map(({file}) => file)).toEqual(['.env', 'only/.env'])
  expect(folder.findings('build').map(({file}) => file)).toEqual(['build/.env'])
})

test('a tracked link to an untracked file is no secret in git', () => {
  const folder = project({
    '.gitignore': 'real.conf\n',
    'real.conf': 'A=hunter2\n',
    'envctl.yaml': manifest('A, sensitive: true'),
  })
  symlinkSync('real.conf', folder.path('.env'))
  expect(
    folder
      .track('.')
      .findings()
      .map(({rule}) => rule),
  ).toEqual(['secret-in-git'])
  folder.git('rm', '-q', '--cached', 'real.conf')
  expect(folder.findings()).toEqual([])
})

describe('odd files cause no hang and no stack trace', () => {
  test.each([
    ['a folder', (folder) => mkdirSync(folder.path('.env'))],
    ['a named pipe', (folder) => folder.exec('mkfifo', ['.env'])],
    ['a dangling link', (folder) => symlinkSync('gone', folder.path('.env'))],
    ['a link to itself', (folder) => symlinkSync('.env', folder.path('.env'))],
    ['a link to a device', (folder) => symlinkSync('/dev/zero', folder.path('.env'))],
  ])('a .env that is %s counts as absent', (_, make) => {
    const folder = project({'envctl.yaml': manifest('A, required: true'), 'compose.yaml': compose('env_file: .env')})
    make(folder)
    symlinkSync('.', folder.path('loop'))
    expect(folder.envctl('check')).toMatchObject({status: 0, stderr: ''})
  })

  test.skipIf(process.getuid() === 0)('a file with no permission is one finding', () => {
    const folder = project({'.env': 'A=1\n', '.env.example': 'A=\n'})
    chmodSync(folder.path('.env'), 0)
    expect(folder.findings().map(brief)).toEqual(['error unreadable-file .env:1'])
  })

  test('a closed stdout keeps the exit status', () => {
    const folder = project({'.env': 'A=1\n'.repeat(5000)})
    const piped = folder.exec('bash', ['-c', `set -o pipefail; "${BIN}" check --strict | head -c 1`])
    expect(piped).toMatchObject({status: 1, stderr: ''})
    expect(folder.exec('sh', ['-c', `"${BIN}" check >&-`])).toMatchObject({status: 0, stderr: ''})
  })
})

test('--fix makes the safe fixes, says so, and exits by what is left', () => {
  const files = {
    'envctl.yaml': manifest('A', 'API_KEY, sensitive: true'),
    '.env.example': 'A=1\r\n',
    Dockerfile: 'FROM x\nCOPY . .\n',
  }
  const folder = project({...files, '.env': Buffer.from('\ufeffAPI_KEY=hunter2\n', 'utf16le')}).track()
  const {status, stderr} = folder.envctl('check --fix --strict')
  expect([status, stderr.match(/^Fixed \S+/gm).sort()]).toEqual([
    0,
    ['Fixed .dockerignore:', 'Fixed .env.example:', 'Fixed .env:', 'Fixed .gitignore:'],
  ])
  expect(folder.snapshot()).toEqual({
    ...files,
    '.env.example': 'A=1\r\n# API_KEY=\r\n',
    '.env': 'API_KEY=hunter2\n',
    '.dockerignore': '.env\n',
    '.gitignore': '.env\n',
  })
})

test.each(['x\r\n', '.env\r\n'])('--fix converts a UTF-16 .gitignore of %j, which git cannot read', (text) => {
  const folder = project({'.gitignore': Buffer.from(`\ufeff${text}`, 'utf16le'), '.env': 'A=1\n'}).track()
  expect(folder.envctl('check --fix --strict').status).toBe(0)
  expect(folder.read('.gitignore')).toBe(text.includes('.env') ? text : `${text}.env\r\n`)
})

test('envctl.yml is not passed over in silence, though a workflow of that name is', () => {
  const folder = project({'envctl.yml': manifest('A'), '.github/workflows/envctl.yml': '', '.env': ''})
  expect(folder.envctl('check').stderr).toBe('envctl.yml is not read. Name it envctl.yaml.\n')
})

test('the library rejects a working folder that does not exist', async () => {
  await expect(check({cwd: project().path('nope')})).rejects.toThrow(/nope does not exist/)
})

test('rules lists every rule, and explains one', () => {
  const folder = project()
  expect(folder.envctl('rules').stdout.match(/^\S+/gm)).toEqual(RULE_IDS)
  expect(folder.envctl('rules encoding').stdout).toMatch(/UTF-16[^]*envctl-ignore encoding/)
})

test.each(['check', 'generate', 'init', 'envfile', 'explain', 'run', 'hook', 'rules'])('%s has help', (name) => {
  expect(project().envctl(`${name} --help`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`$ envctl ${name}`),
  })
})
