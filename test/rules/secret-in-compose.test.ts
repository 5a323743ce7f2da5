import {compose, manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM, randomText, TOKEN} from '../support/secrets'

const declared = {'envctl.yaml': manifest('PW, sensitive: true')}

ruleTable('secret-in-compose', [
  [
    "an inline Dockerfile's ENV is for secret-in-image",
    {'compose.yaml': compose('build:', '  dockerfile_inline: |', '    FROM x', `    ENV A=${TOKEN}`)},
    [],
  ],
  [
    'development passwords under guessed names',
    {'compose.yaml': compose('environment: [DB_PASS=postgres, "API_KEY=${API_KEY:-changeme}"]')},
    [],
  ],
  [
    'a random literal or fallback',
    {
      'compose.yaml': compose(
        'environment:',
        `  DB_PASS: ${randomText(32, 3)}`,
        `  B: \${API_KEY:-${randomText(32, 4)}}`,
        `  C_TOKEN: \${C:-${randomText(32, 5)}}`,
      ),
    },
    ['warning compose.yaml:5 DB_PASS', 'warning compose.yaml:6 API_KEY', 'warning compose.yaml:7 C_TOKEN'],
  ],
  [
    'any literal of a declared secret, as one finding',
    {...declared, 'compose.yaml': compose('environment: [PW=changeme]')},
    ['error compose.yaml:4 PW'],
    {only: true},
  ],
  [
    'its fallback, anywhere',
    {...declared, 'compose.yaml': compose('command: run --pw ${PW:-dev}')},
    ['error compose.yaml:4 PW'],
  ],
  ['an empty entry or fallback', {...declared, 'compose.yaml': compose('environment: [PW=, "B=${PW:-}"]')}, []],
  [
    'a token anywhere',
    {'compose.yaml': compose(`command: [login, ${TOKEN}]`, `build: {args: {A: ${TOKEN}}}`)},
    ['error compose.yaml:4', 'error compose.yaml:5 A'],
  ],
  [
    'an anchor is reported once',
    {'compose.yaml': `x-a: &a {DB_PASS: ${RANDOM}}\nservices:\n  a: {environment: *a}\n  b: {environment: {<<: *a}}\n`},
    ['warning compose.yaml:1 DB_PASS'],
  ],
])
