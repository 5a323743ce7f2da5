import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM, TOKEN} from '../support/secrets'

const image = (behaviour, text, expected, files = {}) => [
  behaviour,
  {Dockerfile: text, ...files},
  expected.map((one) => one.replace(' ', ' Dockerfile:')),
]
const declared = {'envctl.yaml': manifest('KEY, sensitive: true')}
const builds = (build) => ({'compose.yaml': `services:\n  web:\n    build: ${build}\n`})

ruleTable('secret-in-image', [
  [
    'an argument that only an override file makes harmless',
    {
      Dockerfile: 'FROM x\nARG O\n',
      'compose.yaml': 'services: {a: {build: {args: {O: $DB_PASS}}}}',
      'compose.override.yaml': 'services: {a: {build: {args: {O: x}}}}',
    },
    ['error Dockerfile:2 O'],
  ],
  image(
    'what is no secret',
    'FROM x\nARG USERNAME=app PUBLIC_KEY\nENV SESSION_SECRET_FILE=/run/secrets/s GPG_KEY=A035C8C19219BA82 X_PASSWORD= USE_TOKEN=true\n',
    [],
  ),
  image('literals in a shipped stage', `FROM x\nARG SOME_PSW=pass\nENV A_TOKEN changeme\nENV OTHER=${TOKEN}\n`, [
    'error 2 SOME_PSW',
    'warning 3 A_TOKEN',
    'error 4 OTHER',
  ]),
  image('literals elsewhere', `FROM x\nENV A_KEY=changeme B_KEY=hunter2 C_KEY=${RANDOM}\nFROM y\n`, [
    'warning 2 B_KEY',
    'error 2 C_KEY',
  ]),
  image('a declared name', 'FROM x\nARG KEY\nFROM y\nENV KEY=changeme\n', ['error 2 KEY', 'error 4 KEY'], declared),
  image(
    'an ARG with no default, once',
    'FROM x\nARG NPM_TOKEN\nARG NPM_TOKEN=""\nENV NPM_TOKEN=$NPM_TOKEN OTHER=${NPM_TOKEN}\n',
    ['error 2 NPM_TOKEN'],
  ),
  image('once in each stage', 'FROM x\nARG NPM_TOKEN\nFROM y\nARG NPM_TOKEN\n', [
    'warning 2 NPM_TOKEN',
    'error 4 NPM_TOKEN',
  ]),
  image('an ancestor is shipped', 'FROM x AS Base\nARG NPM_TOKEN\nFROM base\n', ['error 2 NPM_TOKEN']),
  image(
    'so is a build target',
    'FROM x AS dev\nARG NPM_TOKEN\nFROM y\n',
    ['error 2 NPM_TOKEN'],
    builds('{target: dev}'),
  ),
  image('a global ARG counts where it enters a stage', 'ARG A_TOKEN B_TOKEN\nFROM x\nARG A_TOKEN\n', [
    'error 3 A_TOKEN',
  ]),
  image('a plain ARG that feeds a secret ENV', 'FROM x\nARG INPUT\nENV API_KEY=${INPUT}\n', ['error 3 API_KEY']),
  image('a plain default that feeds one', 'FROM x\nARG INPUT=hunter2\nENV API_KEY=${INPUT}\n', ['error 3 API_KEY']),
  image(
    'build.args under another name',
    'FROM x\nARG INPUT=none\nENV OTHER=$INPUT\n',
    ['error 2 INPUT'],
    builds('{args: ["INPUT=${API_KEY}"]}'),
  ),
  image(
    'build.args over a placeholder',
    'FROM x\nARG API_KEY=changeme\n',
    ['error 2 API_KEY'],
    builds('{args: [API_KEY]}'),
  ),
  image('a heredoc is no instruction', 'FROM x\nRUN <<EOT\nENV TOKEN=abc123\nEOT\nENV TOKEN=abc123\n', [
    'error 5 TOKEN',
  ]),
  image('ONBUILD', 'FROM x\nONBUILD ENV TOKEN=abc123\n', ['error 2 TOKEN']),
  image(
    'a comment covers the whole instruction',
    'FROM x\n# envctl-ignore secret-in-image: why\nENV A=1 \\\n  TOKEN=abc123\nENV B_TOKEN=abc123\n',
    ['error 5 B_TOKEN'],
  ),
  [
    'a file that a build names',
    {...builds('{dockerfile: ops/image}'), 'ops/image': 'FROM x\nARG TOKEN\n'},
    ['error ops/image:2 TOKEN'],
  ],
  [
    'an inline Dockerfile',
    builds('\n      dockerfile_inline: |\n        FROM x\n        ARG TOKEN'),
    ['error compose.yaml:6 TOKEN'],
  ],
  [
    "an overlay's target, with the base's context",
    {
      ...builds('./web'),
      'compose.prod.yaml': 'services: {web: {build: {target: a}}}',
      'web/Dockerfile': 'FROM x AS a\nARG TOKEN\nFROM y\n',
    },
    ['error web/Dockerfile:2 TOKEN'],
  ],
])
