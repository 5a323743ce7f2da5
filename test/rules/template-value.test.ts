import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

ruleTable('template-value', [
  [
    'with a manifest',
    {'envctl.yaml': manifest('A', 'B', 'C'), 'env.template': 'A\nB=\nC=1\n'},
    ['warning env.template:3 C'],
  ],
  ['without one', {'env.template': 'C=1\n'}, []],
])
