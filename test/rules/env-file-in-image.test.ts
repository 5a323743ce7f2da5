import {compose, manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM} from '../support/secrets'

const secret = `API_KEY=${RANDOM}\n`
const all = 'FROM x\nCOPY . .\n'
const stages = 'FROM x AS prod\nCOPY .env .\nFROM y AS dev\n'

ruleTable('env-file-in-image', [
  [
    'by name, whether or not it exists',
    {
      Dockerfile:
        'FROM x AS a\nCOPY .env .\nFROM y\nADD ["prod.env", "/"]\nCOPY .env.example .env\nCOPY --from=a .env .\n',
    },
    ['warning Dockerfile:2', 'error Dockerfile:4'],
  ],
  [
    'a tracked file without secrets',
    {Dockerfile: 'FROM x\nCOPY .env .\nCOPY . .\n', '.env': 'DB_PASS=postgres\n'},
    [],
    {tracked: ['.env']},
  ],
  ['through a folder, once', {Dockerfile: `${all}COPY . /again\n`, '.env': secret}, ['error Dockerfile:2']],
  [
    'through a wildcard',
    {Dockerfile: 'FROM x\nCOPY *.json ./\nCOPY .env* ./\n', '.env.local': secret},
    ['error Dockerfile:3'],
  ],
  ['a file with no secret', {Dockerfile: all, '.env': 'PORT=80\n'}, []],
  ['.dockerignore keeps it out', {Dockerfile: all, '.env': secret, '.dockerignore': '.env\n'}, []],
  ['but not from a subfolder', {Dockerfile: all, 'api/.env': secret, '.dockerignore': '.env'}, ['error Dockerfile:2']],
  [
    "the Dockerfile's own ignore file wins",
    {Dockerfile: all, '.env': secret, '.dockerignore': '.env\n', 'Dockerfile.dockerignore': ''},
    ['error Dockerfile:2'],
  ],
  [
    'only an example shows that it will exist',
    {Dockerfile: all, '.env.example': 'API_KEY=\n'},
    ['warning Dockerfile:2'],
  ],
  [
    "a nested project's file",
    {Dockerfile: all, 's/.env': 'A=x1\n', 's/envctl.yaml': manifest('A, sensitive: true')},
    ['error Dockerfile:2'],
  ],
  [
    "the outer project's file",
    {
      '.env': secret,
      's/envctl.yaml': '',
      's/Dockerfile': all,
      's/compose.yaml': compose('build: {context: .., dockerfile: s/Dockerfile}'),
    },
    ['error s/Dockerfile:2'],
  ],
  [
    'an absent file that env_file names',
    {Dockerfile: 'FROM x\nCOPY v.txt .\n', 'compose.yaml': compose('env_file: v.txt')},
    ['error Dockerfile:2'],
  ],
  [
    '--exclude keeps it out',
    {
      Dockerfile: 'FROM x\nCOPY --exclude=.env* . .\nCOPY --exclude=.env a/ .\n',
      '.env': secret,
      '.env.example': '',
      '.dockerignore': 'b',
    },
    [],
  ],
  [
    '--exclude starts at the source',
    {Dockerfile: 'FROM x\nCOPY --exclude=.env a .\nCOPY --exclude=.env . .\n', 'a/.env': secret},
    ['error Dockerfile:3'],
  ],
  [
    'a target that an override file replaces',
    {
      Dockerfile: stages,
      'compose.yaml': compose('build: {target: prod}'),
      'compose.override.yaml': compose('build: {target: dev}'),
    },
    ['error Dockerfile:2'],
  ],
  [
    "or someone's own .env",
    {Dockerfile: stages, 'compose.yaml': compose('build: {target: "${T:-prod}"}'), '.env': 'T=dev\n'},
    ['error Dockerfile:2'],
  ],
  ['a tracked file in a discarded stage', {Dockerfile: `${all}FROM y\n`, '.env': secret}, [], {tracked: ['.env']}],
  ['outside the context', {'api/Dockerfile': all, '.env': secret}, []],
  [
    "inside compose's context",
    {
      'api/Dockerfile': all,
      '.env': secret,
      'compose.yaml': 'services: {api: {build: {context: ., dockerfile: api/Dockerfile}}}',
    },
    ['error api/Dockerfile:2'],
  ],
])
