import {compose, manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

const level = {'envctl.yaml': manifest('LEVEL, default: info', 'OTHER')}

ruleTable('default-drift', [
  [
    'a fallback that differs',
    {
      ...level,
      'compose.yaml': compose('command: ${LEVEL:-info} ${OTHER:-x}', 'environment: ["LEVEL=${LEVEL:-debug}"]'),
    },
    ['error compose.yaml:5 LEVEL'],
  ],
  [
    'a later file',
    {...level, 'compose.yaml': compose(), 'compose.override.yaml': compose('command: ${LEVEL:-debug}')},
    [],
  ],
  [
    'an ARG default',
    {...level, Dockerfile: 'FROM x\nARG LEVEL="info"\nARG LEVEL\nARG LEVEL=debug\n'},
    ['error Dockerfile:4 LEVEL'],
  ],
  [
    'each service is held to its own manifest',
    {
      'manifests/a.yaml': manifest('N, default: 1'),
      'manifests/b.yaml': manifest('N, default: 2'),
      'compose.yaml': 'services:\n  a: {environment: {N: "${N:-1}"}}\n  b: {environment: {N: "${N:-1}"}}\n',
    },
    ['error compose.yaml:3 N'],
  ],
])
