import {expect, test} from 'vitest'

import {compose, manifest, project} from '../support/project'
import {RANDOM} from '../support/secrets'

const contract = manifest(
  'PW, sensitive: true, dev_default: dev',
  'STORAGE, default: disk',
  'BUCKET, required_if: {STORAGE: [s3, gcs]}',
  'KEY, sensitive: true, required: true, random: "hex:16"',
  'TAGS, value: "${TAGS},tier=web"',
)
const printEnv = ['--', process.execPath, '-p', 'JSON.stringify(process.env)']

test('every target knows the keys', () => {
  const folder = project({'envctl.yaml': contract, 'compose.yaml': compose()})
  const output = (line) => folder.envctl(`generate ${line}`).stdout
  expect(output('compose')).toMatch(/PW=\$\{PW:-dev\}\n.*\n +- BUCKET\n.*\n +- TAGS=\$\{TAGS:-\},tier=web\n/)
  expect(output('compose --environment production')).toContain('${PW:?')
  expect(output('example')).toContain('# Required if STORAGE is s3 or gcs.\n# BUCKET=\n')
  expect(output('example --environment production')).toContain('\nPW=\n')
  expect(output('template')).toContain('\nTAGS\n')
  expect(output('docs')).toContain('| `PW` | in production | `dev` (development) |')
  expect(output('types')).toMatch(/BUCKET\?: string[^]*TAGS: string/)
  expect(folder.envctl('explain PW BUCKET').stdout).toMatch(
    /in production, secret, dev_default \(masked\)[^]*required if STORAGE/,
  )
})

test('envfile makes a file that check and run accept, outside production', () => {
  const folder = project({'envctl.yaml': contract})
  const {stdout} = folder.envctl('envfile')
  const [, key] = /^KEY=([\da-f]{32})$/m.exec(folder.read('.env'))
  expect(stdout).toBe('Created .env from the manifests.\nGave KEY a random value in .env.\n')
  expect(folder.findings()).toEqual([])
  const run = (flags, env) => folder.envctl(['run', ...flags, ...printEnv], {env})
  expect(JSON.parse(run([], {TAGS: 'a', PW: ''}).stdout)).toMatchObject({KEY: key, PW: 'dev', TAGS: 'a,tier=web'})
  expect(run([], {STORAGE: 's3'}).stderr).toContain('BUCKET is required when STORAGE is s3 or gcs')
  expect(run(['--environment', 'production']).stderr).toContain('PW still holds its dev_default')
})

test('a reference to its own name takes the form of the input, or of another fixed value', () => {
  const output = (other, settings = '') =>
    project({
      'envctl.yaml': `${settings}${manifest('A, value: "${A},x"')}`,
      'manifests/other.yaml': manifest(other),
    }).envctl('generate compose --service app').stdout
  expect(output('A, default: d')).toContain('A=${A:-d},x')
  expect(output('A, value: fixed')).toContain('A=fixed,x')
  expect(output('A, value: fixed', 'adopted: true\n')).toContain('A=${A:-},x')
})

test.each([
  ['', 'KEY=#\n'],
  ['KEY=\r\nA=1\r\n', 'KEY=#\r\nA=1\r\n'],
  ['export KEY="change-me" # why\n', 'export KEY=# # why\n'],
  ['KEY= # why\n', 'KEY=# # why\n'],
  ['KEY=your-secret-key-here\n', 'KEY=#\n'],
  ['A=${KEY}\n', 'KEY=#\nA=${KEY}\n'],
  ...['Enter-Sandman', 'dev', '${OTHER}', 'op://a/b'].map((own) => [`KEY=${own}\n`, `KEY=${own}\n`]),
])('envfile turns %j into %j', (before, after) => {
  const folder = project({
    'envctl.yaml': manifest('KEY, random: "base64:32", dev_default: dev'),
    '.env.example': '',
    '.env': before,
  })
  folder.envctl('envfile')
  expect(folder.read('.env').replace(/=[\w+/]{43}=/, '=#')).toBe(after)
})

test('envfile edits a tracked file only when it is named, and puts no secret there', () => {
  const example = `PW=dev\n# OLD_TOKEN=${RANDOM}\nAPI_TOKEN=${RANDOM}\nKEY=\n`
  const folder = project({'envctl.yaml': contract, '.env.example': example, '.env': 'A=1\n'}).track('.env')
  for (const line of ['envfile', 'envfile --force']) expect(folder.envctl(line).status).toBe(2)
  expect(folder.read('.env')).toBe('A=1\n')
  expect(folder.envctl('envfile --out .env').stdout).toContain('Gave API_TOKEN and KEY no value')
  expect(folder.read('.env')).toMatch(/^A=1\nPW=dev\n(# OLD_TOKEN=\n)?API_TOKEN=\nKEY=\n$/)
})

test.each(['.', 'docker'])('envfile and run follow an adopted stack into its folder, from %s', (cwd) => {
  const folder = project({
    'envctl.yaml': `adopted: true\ncompose: docker/compose.yaml\nfiles: [{path: docker/.env.sample}]\n${contract}`,
    'docker/compose.yaml': compose(),
    'docker/.env.sample': 'KEY=\nSTORAGE=nfs\n',
  })
  folder.envctl('envfile', {cwd})
  expect(folder.read('docker/.env')).toMatch(/^KEY=\w{32}\n/)
  expect(JSON.parse(folder.envctl(['run', ...printEnv], {cwd}).stdout)).toMatchObject({STORAGE: 'nfs', PW: 'dev'})
})

test('run loads the file that envfile made, where the root has an example too', () => {
  const folder = project({
    'envctl.yaml': `adopted: true\ncompose: docker/compose.yaml\nfiles: [{path: docker/.env.sample}]\n${contract}`,
    '.env.sample': 'STORAGE=root\n',
    'docker/compose.yaml': compose(),
    'docker/.env.sample': 'STORAGE=stack\n',
  })
  for (const cwd of ['.', 'docker']) folder.envctl('envfile', {cwd})
  const storage = (cwd) => JSON.parse(folder.envctl(['run', ...printEnv], {cwd}).stdout).STORAGE
  expect(['.', 'docker'].map(storage)).toEqual(['root', 'stack'])
})
