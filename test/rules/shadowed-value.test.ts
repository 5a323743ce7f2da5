import {compose} from '../support/project'
import {ruleTable} from '../support/rule-table'

const over = (entries, files = {}) => ({
  'compose.yaml': compose('env_file: a.env', `environment: ${entries}`),
  'a.env': 'A=1\nEMPTY=\n',
  ...files,
})

ruleTable('shadowed-value', [
  [
    'a reference that resolves to nothing is one finding',
    over('{A: "${A}"}'),
    ['warning compose.yaml:5 A'],
    {only: true},
  ],
  ['a key-only entry', over('[A, EMPTY]'), ['warning compose.yaml:5 A']],
  ['an empty value in .env', over('[A]', {'.env': 'A=\n'}), ['warning compose.yaml:5 A']],
  ['.env supplies it', over('[A]', {'.env': 'A=2\n'}), []],
  ['typed as empty', over('[A=]'), []],
])
