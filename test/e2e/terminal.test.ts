import {describe, expect, test} from 'vitest'

import {compose, manifest, project} from '../support/project'
import {hasTerminal, onTerminal} from '../support/terminal'

const BAKED = {Dockerfile: 'FROM x\nENV DB_PASSWORD=hunter2\n'}

/** Each read of the clock finds it this much later, so that no test waits. */
const clock = (step) => ({'clock.cjs': `let now = 0; Date.now = () => (now += ${step})`})

function excerptsIn(files, flags = '', options = {}) {
  const {screen} = onTerminal(project(files), `check ${flags}`, options)
  return screen.split('\n').flatMap((line) => /│ (.*)/.exec(line)?.[1] ?? [])
}

describe.runIf(hasTerminal)('on a terminal', () => {
  test('the secret of an env_file with any name is masked where it stands in another file', () => {
    const [line] = excerptsIn({
      'prod.vars': 'DB_PASSWORD=tulip4821x\n',
      '.env.example': '',
      'compose.yaml': compose('env_file: prod.vars', 'hostname: tulip4821x-${HOST_NAME}'),
    })
    expect(line).toBe('hostname: ********-${HOST_NAME}')
  })

  test.each([
    ['a secret', BAKED, 'ENV DB_PASSWORD=********', '    ^^^^^^^^^^^'],
    ['a plain value', {'.env.example': 'PORT=80\nPORT=81\n'}, 'PORT=81', '^^^^'],
    ['a local value', {'.env': 'PORT=80\nPORT=81 # was 79\n'}, 'PORT=********', '^^^^'],
    ['a control character', {'.env.example': 'PORT=80\nPORT=\x1b[2J\n'}, 'PORT=********', '^^^^'],
    [
      'wide characters',
      {'.env.example': '', 'compose.yaml': compose('hostname:\t日本語${HOST_NAME}')},
      'hostname: 日本語${HOST_NAME}',
      '                  ^^^^^^^^^',
    ],
    [
      'source code',
      {'.env.example': '', 'a.js': 'connect("swordfish",\tprocess.env.DB_HOST) // sesame\n'},
      'connect("********", process.env.DB_HOST) ********',
      '                                ^^^^^^^',
    ],
  ])('a line with %s is shown and marked', (_, files, ...lines) => {
    expect(excerptsIn(files, '--scan').slice(-2)).toEqual(lines)
  })

  test.each([
    {'.env': 'A=1\n', '.env.example': 'A=\n', 'compose.yaml': compose('command: login swordfish ${USER_NAME}')},
    {'compose.yaml': compose('env_file: app.ini'), 'app.ini': 'MODE=1\nMODE=swordfish\n'},
    {'.env.example': 'API_KEY="a\nswordfish\n'},
    {'envctl.yaml': manifest('MAGIC, sensitive: true'), '.env.example': 'MAGIC=\nMAGIC=swordfish\n'},
    {'.env.example': '', 'a.js': 'const text = `\nswordfish ${process.env.DB_HOST}\n`\n'},
  ])('a plain word is masked in %j', (files) => {
    const lines = excerptsIn(files, '--scan').join('\n')
    expect(lines).toContain('********')
    expect(lines).not.toContain('swordfish')
  })

  test('--staged shows the line that is staged', () => {
    const folder = project({'.env.example': 'PORT=80\nPORT=81\n'}).track('.').write({'.env.example': '\nPORT=82\n'})
    expect(onTerminal(folder, 'check --staged').screen).toContain('│ PORT=81')
  })

  test('a long line is cut around its place', () => {
    const files = {'.env.example': '', 'compose.yaml': compose(`hostname: ${'web-'.repeat(30)}\${HOST_NAME}`)}
    const [line, marker] = excerptsIn(files, '', {columns: 50})
    expect(line).toMatch(/^…/)
    expect(line.slice(marker.indexOf('^'), marker.length)).toBe('HOST_NAME')
  })

  test.each([
    'check',
    'check --help',
    '--help',
    'rules',
    'rules secret-in-image',
    'explain',
    'explain DB_PASSWORD',
    'init',
    'run -- true',
  ])('%s fits the width', (line) => {
    const contract = line === 'init' ? {} : {'envctl.yaml': manifest('A_LONG_NAME_OF_A_VARIABLE, required: true')}
    const folder = project({...BAKED, ...contract, 'compose.yaml': compose('build: .')})
    const lines = onTerminal(folder, line, {columns: 44}).screen.split('\n')
    expect(lines.length).toBeGreaterThan(2)
    expect(lines.filter(({length}) => length > 44)).toEqual([])
  })

  test('a hint that many share is printed once, and in a pipe each time', () => {
    const folder = project({'.env.example': '', 'compose.yaml': compose('environment: ["X=${ONE}${TWO}${THREE}"]')})
    const [{hint}] = folder.findings()
    expect(onTerminal(folder, 'check', {columns: 200}).screen.split(hint)).toHaveLength(2)
    expect(folder.envctl('check').stdout.split(hint)).toHaveLength(4)
  })

  test('other formats, and a pipe, keep their form', () => {
    const folder = project(BAKED)
    expect(onTerminal(folder, 'check | cat', {columns: 30}).screen).toBe(folder.envctl('check').stdout)
    expect(onTerminal(folder, 'check --format json', {columns: 30}).screen).toBe(
      folder.envctl('check --format json').stdout,
    )
  })

  test('slow work shows progress, which is wiped before the report', () => {
    const folder = project({...BAKED, ...clock(600)})
    const {screen} = onTerminal(folder, 'check', {node: '-r ./clock.cjs'})
    const [progress, report] = screen.split('\r\x1b[K')
    expect(progress).toMatch(/^\rReading \(1s\) [^\n]*$/)
    expect(report).toBe(onTerminal(folder.write(clock(0)), 'check', {node: '-r ./clock.cjs'}).screen)
  })

  test('progress stays out of a file', () => {
    const folder = project({...BAKED, ...clock(600)})
    onTerminal(folder, 'check 2>errors.txt', {node: '-r ./clock.cjs'})
    expect(folder.read('errors.txt')).toBe('')
  })
})
