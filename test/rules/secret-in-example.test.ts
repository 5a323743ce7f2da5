import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {pem, RANDOM, randomText, TOKEN} from '../support/secrets'

const declared = {'envctl.yaml': manifest('KEY, sensitive: true')}

ruleTable('secret-in-example', [
  [
    'placeholders and weak values are fine',
    {...declared, '.env.example': 'KEY=hunter2\n', 'a/.env.example': 'API_KEY=<your key>\n'},
    [],
  ],
  [
    'a random value under a guessed name',
    {'.env.example': `API_KEY=${RANDOM}\nBUILD_ID=${RANDOM}\n`},
    ['warning .env.example:1 API_KEY'],
  ],
  [
    'under a declared one, in a subfolder too',
    {...declared, 'a/.env.example': `KEY=${RANDOM}\n`},
    ['error a/.env.example:1 KEY'],
  ],
  [
    'a token under any name, commented out too',
    {'env.template': `A=${TOKEN}\n# B=${TOKEN}\n`},
    ['error env.template:1 A', 'error env.template:2 B'],
  ],
  [
    'a private key, with or without quotes',
    {'.env.example': `A="${pem(randomText(64))}"\nB=${pem(randomText(64))}\n`},
    ['error .env.example:1 A', 'error .env.example:4 B'],
  ],
  [
    "a URL's password",
    {'.env.example': `A=pg://u:${RANDOM}@\${HOST}/x\nB=pg://u:\${PW}@db\n`},
    ['warning .env.example:1 A'],
  ],
  ['sensitive: false', {'envctl.yaml': manifest('KEY, sensitive: false'), '.env.example': `KEY=${TOKEN}\n`}, []],
  ['in a manifest', {'envctl.yaml': manifest(`KEY, sensitive: true, example: ${RANDOM}`)}, ['error envctl.yaml:2 KEY']],
])
