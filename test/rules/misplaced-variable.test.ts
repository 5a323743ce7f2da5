import {ruleTable} from '../support/rule-table'

const files = {'compose.yaml': 'services:\n  app:\n    image: x:${TAG}\n    env_file: a.env\n', 'a.env': 'TAG=1\n'}

ruleTable('misplaced-variable', [
  ['set only in an env_file', files, ['warning compose.yaml:3 TAG'], {only: true}],
  [
    'it says more than undeclared-variable',
    {...files, '.env.example': '', 'a.env.example': ''},
    ['warning undeclared-variable a.env:1 TAG', 'warning compose.yaml:3 TAG'],
    {only: true},
  ],
  ['also set in .env', {...files, '.env': 'TAG=2\n'}, []],
  ['or in the example for an absent .env', {...files, '.env.example': 'TAG=\n'}, []],
])
