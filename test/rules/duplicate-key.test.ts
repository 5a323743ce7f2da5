import {compose} from '../support/project'
import {ruleTable} from '../support/rule-table'

ruleTable('duplicate-key', [
  ['a key set twice', {'.env': 'A=1\nB=2\nexport A=3\n'}, ['warning .env:3 A']],
  ['case matters, and comments do not count', {'.env.example': 'a=1\nA=2\n# A=3\n'}, []],
  ['building on the earlier value', {'.env': 'A=1\nA=${A},2\n'}, []],
  ['names that objects have', {'.env': 'constructor=1\n__proto__=2\n__proto__=3\n'}, ['warning .env:3 __proto__']],
  ['a compose list', {'compose.yaml': compose('environment:', '  - A=1', '  - A=2')}, ['warning compose.yaml:6 A']],
  ['rules: sets its level', {'.env': 'A=1\nA=2\n', 'envctl.yaml': 'rules: {duplicate-key: error}'}, ['error .env:2 A']],
  ['rules: switches it off', {'.env': 'A=1\nA=2\n', 'envctl.yaml': 'rules: {duplicate-key: off}'}, []],
  ['ignore: leaves a file out', {'old/.env': 'A=1\nA=2\n', 'envctl.yaml': 'ignore: [old/**]'}, []],
  [
    'a comment silences the entry below it alone',
    {'.env': 'A=1\n# envctl-ignore encoding, duplicate-key: why\nA=2\nA=3\n'},
    ['warning .env:4 A'],
  ],
])
