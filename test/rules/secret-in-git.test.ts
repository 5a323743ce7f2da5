import {compose, manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM, TOKEN} from '../support/secrets'

ruleTable('secret-in-git', [
  [
    'random values and tokens',
    {'.env': `A_KEY=${RANDOM}\nB=${TOKEN}\nDB_PASS=postgres\n`},
    ['error .env:1 A_KEY', 'error .env:2 B'],
    {tracked: ['.env']},
  ],
  [
    'a weak value under a declared name',
    {'envctl.yaml': manifest('A, sensitive: true', 'B, sensitive: true'), '.env': 'A=postgres\nB=changeme\n'},
    ['error .env:1 A'],
    {tracked: ['.env']},
  ],
  ['encrypted values', {'.env': `A_KEY=encrypted:${RANDOM}\n`}, [], {tracked: ['.env']}],
  ['an untracked file', {'.env': `B=${TOKEN}\n`}, [], {tracked: []}],
  [
    'a file that env_file names',
    {'compose.yaml': compose('env_file: conf/vars'), 'conf/vars': `B=${TOKEN}\n`},
    ['error conf/vars:1 B'],
    {tracked: ['.']},
  ],
])
