// The real node.exe under Wine, which has no git. A command must print and write there what it does on Linux.
import {closeSync, cpSync, openSync, readFileSync} from 'node:fs'
import {createRequire} from 'node:module'
import {dirname, join} from 'node:path'

import {afterAll, beforeAll, expect, test} from 'vitest'

import {windowsNode} from '../support/other-nodes'
import {BIN, compose, manifest, project, ROOT} from '../support/project'

const home = project()
const onZ = (path) => `Z:${path.replaceAll('/', '\\')}`
const withCrlf = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text.replaceAll('\n', '\r\n')]))
const WINE = {
  WINEPREFIX: home.path('wine'),
  WINEDEBUG: '-all',
  // Or Wine would download Mono and Gecko.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
}

/** Node cannot write to a Unix pipe there, so the output goes through files. */
function wine(folder, args, env = {}) {
  const outputs = project()
  const paths = [outputs.path('stdout'), outputs.path('stderr')]
  const descriptors = paths.map((path) => openSync(path, 'w'))
  const {status, error} = folder.exec('wine', args, {
    env: {...WINE, WINEPATH: onZ(dirname(windowsNode())), ...env},
    stdio: ['ignore', ...descriptors],
    timeout: 180_000,
  })
  descriptors.forEach((descriptor) => closeSync(descriptor))
  if (error) throw error
  const [stdout, stderr] = paths.map((path) => readFileSync(path, 'utf8'))
  return {status, stdout, stderr}
}

const envctl = (folder, args, env) => wine(folder, [windowsNode(), '--', onZ(BIN), ...args], env)

beforeAll(() => expect(wine(home, ['winecfg', '-v', 'win10']).status).toBe(0))
afterAll(() => home.exec('wineserver', ['-k'], {env: WINE}))

const SHOP = withCrlf({
  '.env.example': '# The port\nPORT=80\nDB_HOST=db\n',
  'compose.yaml': compose('build: ./my app', 'environment:', '  - PORT=${PORT}', '  - DB_HOST=${DB_HOST}'),
  'deploy/extra.yaml': 'services:\n  app:\n    environment:\n      - EXTRA=yes\n',
  'deploy/values.txt': 'PORT=81\nDB_HOST=far\n',
  'my app/Dockerfile': 'FROM x\nCOPY . .\nENV DB_PASSWORD=hunter2\n',
  'my app/main.js': 'connect(process.env.DB_HOST, process.env.QUEUE_URL)\n',
})

test('a project with CRLF goes through the commands as on Linux, with backslashes in arguments', () => {
  const [linux, windows] = [project(SHOP), project(SHOP)]
  for (const [expected, ...args] of [
    [1, 'check'],
    [1, 'check', '--scan', '--format', 'json'],
    [1, 'check', './my app/Dockerfile'],
    [0, 'envfile'],
    [0, 'explain', '-f', 'compose.yaml', '-f', 'deploy/extra.yaml', '--env-file', 'deploy/values.txt'],
    [0, 'init'],
    [0, 'add', 'REGION', '--default', 'north', '--service', 'app'],
    [0, 'run', '--env-file', 'deploy/values.txt', '--', 'node', '-p', 'process.env.PORT + process.env.REGION'],
    [0, 'rename', 'DB_HOST', 'DATABASE_HOST'],
    [0, 'generate'],
    [0, 'generate', 'docs', '--out', 'deploy/env.md'],
  ]) {
    const {status, stdout, stderr} = linux.envctl(args)
    expect(status, `${args.join(' ')}\n${stdout}${stderr}`).toBe(expected)
    const typed = args.map((arg) => arg.replaceAll('/', '\\'))
    expect(envctl(windows, typed), args.join(' ')).toEqual({status, stdout, stderr})
  }
  expect(windows.snapshot()).toEqual(linux.snapshot())
  expect(windows.read('compose.yaml')).toMatch(/REGION.*\r\n/)
  expect(windows.read('compose.yaml')).not.toMatch(/[^\r]\n/)
})

test('a path may have a drive letter, and any case', () => {
  const folder = project(SHOP)
  const {stdout} = folder.envctl(['check', 'my app/Dockerfile'])
  for (const path of [onZ(folder.path('my app/Dockerfile')).replace('Z', 'z'), 'MY APP\\dockerfile'])
    expect(envctl(folder, ['check', path]), path).toMatchObject({status: 1, stdout})
})

test('COMPOSE_FILE is split at semicolons, and not at a drive letter', () => {
  const folder = project(SHOP)
  const COMPOSE_FILE = `${onZ(folder.path('compose.yaml'))};deploy\\extra.yaml`
  expect(envctl(folder, ['explain'], {COMPOSE_FILE}).stdout).toMatch(/EXTRA.*yes.*deploy\/extra\.yaml:4/)
})

test('run starts npm, which is a .cmd file, and ends with its status', () => {
  const folder = project({
    '.env': 'A=from-file\r\n',
    'package.json': JSON.stringify({scripts: {start: 'node main.js'}}),
    'main.js': 'console.log(process.env.A); process.exitCode = 7',
  })
  const result = envctl(folder, ['run', '--', 'npm', 'start'], {npm_config_update_notifier: 'false'})
  expect(result).toMatchObject({status: 7, stdout: expect.stringContaining('from-file')})
})

test('a .cmd file gets its arguments as they are, or does not start', () => {
  const folder = project({'my tools/show.cmd': '@node -p "JSON.stringify(process.argv.slice(1))" %*\r\n'})
  const args = ['a b', 'x&echo no', 'a|b>c', '"quoted"', 'C:\\folder\\', '^!', '']
  const show = (...more) => envctl(folder, ['run', '--', 'my tools\\show', ...more])
  expect(show(...args)).toMatchObject({stdout: `${JSON.stringify(args)}\n`})
  expect(show('a\nb')).toMatchObject({status: 126, stderr: expect.stringContaining('line break')})
})

test('run ignores the case of names', () => {
  const folder = project({
    'envctl.yaml': manifest('API_URL, required: true', 'MODE, default: slow'),
    '.env': 'COLOUR=red\r\nBOTH=${MODE}-${colour}\r\n',
  })
  const script = '[process.env.API_URL, process.env.MODE, process.env.COLOUR, process.env.BOTH].join()'
  const result = envctl(folder, ['run', '--', 'node', '-p', script], {api_url: 'u', Mode: 'fast', Colour: 'blue'})
  expect(result).toMatchObject({status: 0, stdout: 'u,fast,blue,fast-blue\n'})
})

test("npm's shim starts Node, which leaves --env-file alone", async () => {
  const folder = project({values: 'A=1\nNODE_OPTIONS=--require=./absent.js\n'})
  for (const name of ['bin', 'dist', 'scripts'])
    cpSync(join(ROOT, name), folder.path(`package/${name}`), {recursive: true})
  expect(wine(folder, ['node', 'package\\scripts\\first-line.mjs']).status).toBe(0)
  const writeShims = createRequire(join(dirname(windowsNode()), 'node_modules/npm/index.js'))('cmd-shim')
  await writeShims(folder.path('package/bin/run.js'), folder.path('envctl'))
  // Wine's cmd stops at the jump by which the shim avoids "Terminate batch job?".
  folder.write({'envctl.cmd': folder.read('envctl.cmd').replace(/^endLocal & goto .*%COMSPEC% & /m, '')})
  const line = ['cmd', '/c', 'envctl.cmd', 'run', '--env-file', 'values', '--', 'cmd', '/c', 'set', 'A']
  expect(wine(folder, line)).toMatchObject({status: 0, stdout: expect.stringMatching(/^A=1\r$/m)})
})
