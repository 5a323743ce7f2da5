import {describe, expect, test} from 'vitest'

import {check, explain} from '../../src'
import {brief, project} from '../support/project'
import {TOKEN} from '../support/secrets'

const FILES = {
  'envctl.yaml':
    'env:\n  - name: CITY\n    enum: [Zürich]\n  - name: __proto__\n    required: true\n  - name: constructor\n    required: true\n',
  '.env.example': 'CITY=Zürich\n__proto__=\n',
  '.env': 'CITY="Zürich"\n__proto__=1\ntoString=1\n',
  'compose.yaml':
    'services:\n  app:\n    build: ./café\n    environment:\n      CITY: ${CITY}\n      __proto__: ${__proto__:?}\n',
  'café/Dockerfile': 'FROM x\nENV A=é \\\n    DB_PASSWORD=hunter2\n',
}
const EXPECTED = [
  'error missing-value .env:1 constructor',
  'warning undeclared-variable .env:3 toString',
  'error missing-variable .env.example:1 constructor',
  'error secret-in-image café/Dockerfile:3 DB_PASSWORD',
  'error undelivered-variable compose.yaml:2 constructor',
]

describe.each([
  ['as they are', (text) => text],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['trailing spaces and tabs', (text) => text.replaceAll('\n', ' \t\n')],
  ['no final newline', (text) => text.trimEnd()],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'), 'error', null],
  ['a legacy code page', (text) => Buffer.from(text, 'latin1'), 'warning', 'error'],
])('%s', (_, save, usual, inCompose) => {
  test.each(Object.keys(FILES))(
    'in %s gives the same result, and at most one finding that names the cause',
    async (name) => {
      const level = name === 'compose.yaml' ? inCompose : usual
      const {findings} = await check({cwd: project({...FILES, [name]: save(FILES[name])}).dir})
      expect(findings.filter(({rule}) => rule !== 'encoding').map(brief)).toEqual(EXPECTED)
      expect(findings.filter(({rule}) => rule === 'encoding').map(({severity, file}) => [severity, file])).toEqual(
        level ? [[level, name]] : [],
      )
    },
  )
})

test('explain keeps names that objects have', async () => {
  const {environment} = (await explain({cwd: project(FILES).dir})).services.app
  expect(Object.keys(environment)).toEqual(['A', 'CITY', 'DB_PASSWORD', '__proto__'])
})

test('10,000 variables are checked in every file', async () => {
  const lines = (line) => Array.from({length: 10_000}, (_, n) => line(`VAR_${n}`)).join('')
  const folder = project({
    'envctl.yaml': `env:\n${lines((name) => `  - name: ${name}\n    required: true\n`)}`,
    '.env.example': lines((name) => `${name}=\n`),
    '.env': lines((name) => `${name}=1\n`).replace('VAR_9999=1', 'VAR_9999='),
    'compose.yaml': `services:\n  app:\n    environment:\n${lines((name) => `      ${name}: \${${name}:?}\n`)}`,
  })
  expect((await check({cwd: folder.dir})).findings.map(brief)).toEqual(['error missing-value .env:10000 VAR_9999'])
})

test.each([
  ['.env', '# Values\rA=1\rB=2\r', 'error encoding'],
  ['.env.example', '# Names\rA=\rB=\r', 'error encoding'],
  ['Dockerfile', 'FROM x\rENV DB_PASSWORD=hunter2\r', 'error encoding'],
  ['compose.yaml', 'services:\r  app:\r    image: x\r', 'error encoding'],
  ['envctl.yaml', 'env:\r  - name: A\r  - name: B\r', 'error encoding'],
])('%s with bare CR line ends gets one finding that says so', (name, text, expected) => {
  const findings = project({'.env': 'A=1\nB=2\n', '.env.example': 'A=\nB=\n', [name]: text}).findings()
  expect(findings.map(brief)).toEqual([`${expected} ${name}:1`])
  expect(findings[0].message).toContain('bare CR')
})

test('bare CR line ends hide no token', () => {
  const findings = project({'.env.example': `A=1\rB=${TOKEN}\r`}).findings()
  expect(findings.map(({rule}) => rule)).toEqual(['encoding', 'secret-in-example'])
})
