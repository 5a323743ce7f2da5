import {compose} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {pem, RANDOM, randomText} from '../support/secrets'

const only = {only: true}

ruleTable('syntax-error', [
  ['a value over several lines is one key', {'.env': 'A="one\nB=two"\nbad line\n'}, ['error .env:3'], only],
  ['a quote that never closes is one finding', {'.env': 'A="open\nB="two"\nC=3\n'}, ['error .env:1'], only],
  [
    'the rest of the file is still checked',
    {'.env': 'A="open\nLOG_LEVEL=1\nLOG_LEVEL=2\n'},
    ['error .env:1', 'warning duplicate-key .env:3 LOG_LEVEL'],
    only,
  ],
  [
    'a key without quotes is one finding',
    {'.env.example': 'KEY=\n', '.env': `KEY=${pem(`${RANDOM}\n${randomText(20, 5)}+/a\n${randomText(10, 6)}==`)}\n`},
    ['error .env:3'],
    only,
  ],
  [
    'docker rejects export',
    {'envctl.yaml': 'files: [{path: vars.txt, kind: local, readers: [docker]}]', 'vars.txt': 'export A=1\n'},
    ['error vars.txt:1'],
    only,
  ],
  ['a malformed reference', {'compose.yaml': compose('command: ${A:0:2}')}, ['error compose.yaml:4'], only],
  [
    'a mapping in an environment list',
    {'compose.yaml': compose('environment:', '  - A: 1')},
    ['error compose.yaml:5'],
    only,
  ],
  ['an empty environment', {'compose.yaml': compose('environment:')}, ['error compose.yaml:4'], only],
  [
    'but not on top of another',
    {'compose.yaml': compose('environment: [A=1]'), 'compose.override.yaml': compose('environment:')},
    [],
    only,
  ],
  [
    'a cycle of extends is one finding',
    {'compose.yaml': 'services:\n  a: {extends: b}\n  b: {extends: a}\n'},
    ['error compose.yaml:3'],
    only,
  ],
  [
    'a cycle of includes is one finding',
    {'compose.yaml': 'include: [b/compose.yaml]\n', 'b/compose.yaml': 'include: [../compose.yaml]\n'},
    ['error b/compose.yaml:1'],
    only,
  ],
  [
    'absent files and fragments are normal',
    {
      'compose.yaml': `include: [gone.yaml]\n${compose('env_file: gone.env')}`,
      'compose.prod.yaml': 'services:\n  web: {extends: other}\n',
    },
    [],
    only,
  ],
  ['a comment after an ENV', {Dockerfile: 'FROM x\nENV A=1 # note\n'}, ['error Dockerfile:2'], only],
  [
    'a pattern that Docker rejects',
    {Dockerfile: 'FROM x\n', '.dockerignore': 'ok\n.env[\n'},
    ['error .dockerignore:2'],
    only,
  ],
  [
    "another tool's template",
    {'compose.yaml': 'services:\n  {% if x %}\n  a: [\n', Dockerfile: 'FROM x\n%%STEPS%%\n', '.env': '{{ name }}=1\n'},
    [],
    only,
  ],
  [
    'a workflow named after Compose',
    {'.github/workflows/docker-compose.yml': 'jobs:\n  a: {name: "${{ x }}"}\n'},
    [],
    only,
  ],
])
