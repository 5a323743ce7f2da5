import {describe, expect, test} from 'vitest'

import {FORMATS} from '../../src/report'
import {brief, compose, manifest, project} from '../support/project'
import {randomText} from '../support/secrets'

const WARNED = {'.env.example': 'A=1\nA=1\n'}
const MIXED = {...WARNED, Dockerfile: 'FROM x\nENV DB_PASSWORD=hunter2\n'}
const rulesOf = (findings) => findings.map(({rule}) => rule)

describe('--quiet and --rule', () => {
  test.each(Object.keys(FORMATS))('narrow the %s report', (format) => {
    const report = (flags) => project(MIXED).envctl(`check --format ${format} ${flags}`).stdout
    expect(report('--quiet')).toContain('DB_PASSWORD')
    expect(report('--quiet')).not.toContain('.env.example')
    expect(report('--rule duplicate-key')).toContain('.env.example')
    expect(report('--rule duplicate-key')).not.toContain('DB_PASSWORD')
  })

  test('only the chosen rules decide the exit status', () => {
    const folder = project(MIXED)
    expect(folder.envctl('check --rule duplicate-key').status).toBe(0)
    expect(folder.envctl('check --rule duplicate-key --strict').status).toBe(1)
    expect(folder.findings('--rule duplicate-key --rule secret-in-image')).toEqual(folder.findings())
  })

  test('a hidden warning still fails --strict, which says so', () => {
    expect(project(WARNED).envctl('check -q')).toMatchObject({status: 0, stderr: ''})
    expect(project(WARNED).envctl('check -q --strict')).toMatchObject({
      status: 1,
      stderr: '--strict fails on 1 warning that --quiet does not show.\n',
    })
  })

  test('an invalid manifest shows, and an unread file is named', () => {
    const broken = project({'envctl.yaml': manifest('A, sensitve: true')})
    expect(rulesOf(broken.findings('--rule duplicate-key --quiet'))).toEqual(['invalid-manifest'])
    expect(broken.envctl('check --rule duplicate-key').status).toBe(2)
    expect(project({'compose.yaml': 'services: {\n'}).envctl('check --rule secret-in-compose').stderr).toContain(
      'compose.yaml could not be read in full',
    )
  })

  test('a finding that another replaces stays hidden', () => {
    const folder = project({
      '.env.example': 'DATABASE_HOST=\n',
      'compose.yaml': compose('environment: ["A=${DATABASE_HOTS}"]'),
    })
    const all = folder.findings()
    expect(all).not.toEqual([])
    for (const id of ['unused-variable', 'undeclared-variable', 'undelivered-variable', 'unguarded-reference'])
      expect(folder.findings(`--rule ${id}`)).toEqual(all.filter(({rule}) => rule === id))
  })

  test('--fix mends the chosen rules alone', () => {
    const folder = project({'envctl.yaml': manifest('A, required: true', 'B'), '.env.example': 'B=\n'})
    folder.envctl('check --fix --rule duplicate-key')
    expect(folder.read('.env.example')).toBe('B=\n')
    folder.envctl('check --fix --rule missing-variable')
    expect(folder.read('.env.example')).toContain('A=')
  })

  test('--since counts the older findings of the chosen rules', () => {
    const folder = project(MIXED).track('.')
    folder.git('commit', '-qm', 'first')
    expect(folder.envctl('check --since HEAD --rule duplicate-key').stderr).toContain('1 older finding is')
  })

  test.each(['--quiet', '--rule duplicate-key', '--rule encoding'])('--write-baseline %s loses no entry', (flags) => {
    const folder = project(MIXED)
    folder.envctl('check --write-baseline known.json')
    const before = folder.read('known.json')
    expect(folder.envctl(`check --write-baseline known.json ${flags}`).status).toBe(0)
    expect(folder.read('known.json')).toBe(before)
  })

  test('--write-baseline accepts the chosen rules alone', () => {
    const folder = project(MIXED)
    folder.envctl('check --write-baseline known.json --rule duplicate-key')
    expect(folder.findings('--baseline known.json').map(brief)).toEqual([
      'error secret-in-image Dockerfile:2 DB_PASSWORD',
    ])
  })
})

test.each(['check FLAG ci.env', 'explain FLAG ci.env', 'run FLAG ci.env -- printenv A'])(
  '-E is --env-file in %s',
  (line) => {
    const folder = project({'.env.example': 'A=\n', 'ci.env': 'A=7\n', 'compose.yaml': compose('environment: [A]')})
    const {stdout} = folder.envctl(line.replace('FLAG', '--env-file'))
    expect(folder.envctl(line.replace('FLAG', '-E'))).toMatchObject({status: 0, stdout})
  },
)

describe('a mistake', () => {
  test.each([
    ['chekc', 'There is no command "chekc". Did you mean check?'],
    ['gen', 'Did you mean generate?'],
    ['--verison', 'Did you mean --version?'],
    ['check --stirct', 'There is no flag "--stirct". Did you mean --strict?'],
    ['check -strict', 'Did you mean --strict?'],
    ['check -e x', 'Did you mean -E?'],
    ['check --formt=json', 'Did you mean --format?'],
    ['check --format jsno', 'Did you mean json?'],
    ['check --format', '--format needs a value.'],
    ['check --since --fix', '--since needs a value.'],
    ['check --stack a --stack b', '--stack can be given only once.'],
    ['init --force=yes', '--force takes no value.'],
    ['check --rule secret-in-imag', 'There is no rule "secret-in-imag". Did you mean secret-in-image?'],
    ['rules duplicate', 'Did you mean duplicate-key?'],
    ['init now', 'takes only flags'],
  ])('in %s is named', (line, message) => {
    expect(project().envctl(line)).toMatchObject({status: 2, stdout: '', stderr: expect.stringContaining(message)})
  })

  test.each([
    ...['S', 'K=S run', 'rules S', 'init S', 'generate S', 'add K=S', 'remove K=S', 'rename K=S B', 'diff K=S'],
    ...[
      '--token=S',
      '-pS',
      '--S',
      '--format S',
      '--rule S',
      '--fix=S',
      'K=S',
      'pg://u:S@db',
      '--stack S',
      '-E K=S',
    ].map((words) => `check ${words}`),
    ...['explain --evn=K=S', 'explain --service K=S', 'add K --type S'],
  ])('in %s echoes no secret', (line) => {
    const secret = `q7${randomText(22, 3)}`
    const {status, stdout, stderr} = project({'envctl.yaml': manifest('A'), 'compose.yaml': compose()}).envctl(
      line.replace('S', secret),
    )
    expect(status).toBe(2)
    expect(stdout + stderr).not.toContain(secret.slice(4, 12))
  })
})
