import {expect, test} from 'vitest'

import {compose, manifest, project} from '../support/project'
import {ruleTable} from '../support/rule-table'

const entries = (...lines) => ({'compose.yaml': compose('environment:', ...lines.map((line) => `  ${line}`))})
const warnings = (...names) => names.map((name, index) => `warning compose.yaml:${index + 5} ${name}`)

ruleTable('ambiguous-value', [
  ['quotes in a list entry arrive', entries('- A="batch"', "- B='${X:-1}'", '- C=""'), warnings('A', 'B', 'C')],
  ['some quotes are meant', entries(`- 'A="x"'`, '- B="x" "y"', '- "C=x"', '- D={"a":1}'), []],
  [
    'a colon sets nothing in a list',
    entries('- "A: x"', '- B:x', '- "C: http://${H:-h}?a=b"'),
    warnings('A', 'B', 'C'),
  ],
  ['a name may have a colon', entries('- Logging:Level=x', '- A:B=x', '- Logging:Format'), []],
  [
    'dates and numbers arrive as other text',
    entries('A: 2024-03-05', 'B: 0755', 'C: 1.10', 'PHP_VERSION: 8.0', 'D: +4930123', 'E: 12e3', 'F: \u00a0x'),
    warnings('A', 'B', 'C', 'PHP_VERSION', 'D', 'E', 'F'),
  ],
  ['most mean the same', entries('A: 80', 'B: True', 'C: 1.0', 'D: 0.50', 'E: 1_000', 'F: "0755"', 'G: 12:30'), []],
])

ruleTable('syntax-error', [
  ['a name in a list may not end in a space', entries('- MODE = fast'), ['error compose.yaml:5']],
  [
    'a key must be text',
    entries('1: a', 'true: a', '"2": a', 'yes: a'),
    ['error compose.yaml:5', 'error compose.yaml:6'],
  ],
  ['a broken fallback counts where it is taken', entries('A: ${SET:-${1bad}}'), ['error compose.yaml:5']],
  ['in an env file too', {...entries('A: b'), '.env': 'B=${SET:-${1bad}}\n'}, ['error .env:1']],
  ['with no compose file', {'.env': 'B=${SET:-${1bad}}\n'}, ['error .env:1']],
  ['but not after its variable', {...entries('A: b'), '.env': 'SET=one\nB=${SET:-${1bad}}\n'}, []],
  [
    'nor where .env sets it for an env_file, whose path may start with ${PWD}',
    {
      'compose.yaml': compose('env_file: ${PWD}/a.env'),
      '.env': 'SET=one\n',
      'a.env': 'B=${SET:-${1bad}}\nC=${NO:-${1bad}}\n',
    },
    ['error a.env:2'],
  ],
  ['and nowhere else', {...entries('A: ${SET:-${1bad}}'), '.env': 'SET=one\n'}, []],
])

test.each([[['A:\u00a0b']], [['A:\u00a0b', 'C: d']], [['-\u00a0A=b']]])(
  'a no-break space is named as the cause: %j',
  (lines) => {
    expect(project(entries(...lines)).findings()).toMatchObject([
      {rule: 'syntax-error', line: 5, message: expect.stringContaining('no-break')},
    ])
  },
)

const withSecret = (...lines) => `${compose(...lines)}secrets:\n  db: {environment: DB_PASSWORD}\n`

ruleTable('undeclared-variable', [
  [
    "a secret's source is a use",
    {'compose.yaml': withSecret('secrets: [db]'), '.env.example': 'A=\n'},
    ['warning compose.yaml:6 DB_PASSWORD'],
  ],
  ['unless no service takes the secret', {'compose.yaml': withSecret(), '.env.example': 'A=\n'}, []],
])

ruleTable('missing-value', [
  [
    "a secret's source must be set",
    {'compose.yaml': withSecret('secrets: [{source: db}]'), '.env': 'A=1\n'},
    ['error .env:1 DB_PASSWORD'],
  ],
  ['it may be empty', {'compose.yaml': withSecret('secrets: [db]'), '.env': 'DB_PASSWORD=\n'}, []],
])

ruleTable('undelivered-variable', [
  [
    'a secret delivers its source',
    {'envctl.yaml': manifest('DB_PASSWORD'), 'compose.yaml': withSecret('secrets: [db]')},
    [],
  ],
  [
    'only to a service that takes it',
    {'envctl.yaml': manifest('DB_PASSWORD'), 'compose.yaml': withSecret()},
    ['error compose.yaml:2 DB_PASSWORD'],
  ],
  [
    'a model delivers two names',
    {'envctl.yaml': manifest('MY_LLM_URL', 'MY_LLM_MODEL'), 'compose.yaml': compose('models: [my-llm]')},
    [],
  ],
  [
    'or those that it is given',
    {'envctl.yaml': manifest('AI', 'LLM_URL'), 'compose.yaml': compose('models: {llm: {endpoint_var: AI}}')},
    ['error compose.yaml:2 LLM_URL'],
  ],
])

test("init declares a secret's source, and rename follows it", () => {
  const folder = project({'compose.yaml': withSecret('secrets: [db]'), '.env.example': 'A=1\n'})
  expect(folder.envctl('init').status).toBe(0)
  expect(
    Object.entries(folder.snapshot())
      .filter(([name]) => name !== 'compose.yaml')
      .join(),
  ).toContain('name: DB_PASSWORD')
  expect(folder.envctl('remove DB_PASSWORD').status).toBe(2)
  expect(folder.envctl('rename DB_PASSWORD PG_PASSWORD').status).toBe(0)
  expect(folder.read('compose.yaml')).toBe(withSecret('secrets: [db]').replace('DB_', 'PG_'))
})

test('explain says how a secret arrives', () => {
  const {stdout} = project({'compose.yaml': withSecret('secrets: [db]')}).envctl('explain DB_PASSWORD')
  expect(stdout).toContain('through secrets.db')
  expect(stdout).toContain('compose.yaml:6')
})
