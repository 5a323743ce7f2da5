import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

const contract = manifest('A', 'B, default: "x y"', 'FIXED, value: x', 'OLD, deprecated: true')

ruleTable('missing-variable', [
  ['an example lacks an input', {'envctl.yaml': contract, '.env.example': 'A=1'}, ['error .env.example:1 B']],
  ['a template lacks an input', {'envctl.yaml': contract, 'env.template': 'B\r\n'}, ['error env.template:1 A']],
  ['a commented-out assignment counts', {'envctl.yaml': contract, '.env.example': '# A=1\n#export B=\n'}, []],
  ['a variant may be partial', {'envctl.yaml': contract, '.env.prod.example': 'A=1\n'}, []],
  ["a subfolder's example is its own", {'envctl.yaml': contract, 'web/.env.example': 'OTHER=1\n'}, [], {only: true}],
  [
    'unless files: claims it',
    {'envctl.yaml': `${contract}files: [{path: web/.env.example}]`, 'web/.env.example': 'A=1\n'},
    ['error web/.env.example:1 B'],
  ],
  [
    'a comment at the declaration silences it',
    {
      'envctl.yaml': 'env:\n  # envctl-ignore missing-variable: why\n  - description: x\n    name: A\n  - name: B\n',
      '.env.example': '',
    },
    ['error .env.example:1 B'],
  ],
  [
    'a template and an example differ',
    {'env.template': 'A\nB\n', 'env.example': 'A=1\nC=1\n'},
    ['error env.example:1 B', 'error env.template:1 C'],
  ],
  [
    'the fix makes no local file fall short',
    {'env.template': 'A\nB\n', 'env.example': 'A=1\n', '.env': 'A=1\n'},
    ['error env.example:1 B'],
    {only: true},
  ],
  ['a template with values is an example', {'env.template': 'A=1\nB\n', 'env.example': 'C=1\n'}, []],
  [
    'a generated example is stale instead',
    {'envctl.yaml': `${contract}generate: [{target: example, out: .env.example}]`, '.env.example': ''},
    ['error stale-output .env.example:1'],
    {only: true},
  ],
])
