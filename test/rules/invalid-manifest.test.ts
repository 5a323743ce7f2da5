import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

const bad = (behaviour, text, ...expected) => [
  behaviour,
  {'envctl.yaml': text},
  expected.map((one) => `error envctl.yaml:${one}`),
  {only: true},
]

ruleTable('invalid-manifest', [
  bad('an empty envctl.yaml is fine', ''),
  bad('an unknown key', manifest('A, requierd: true'), '2 A'),
  bad('a misspelt name is one finding', 'env:\n  - nmae: A\n', '2'),
  bad('a wrong type', manifest('A, required: yes'), '2 A'),
  bad('an unknown value type', manifest('A, type: int'), '2 A'),
  bad('broken YAML', 'env:\n  - name: "A\n', '2'),
  bad('a name that is none', manifest('1 A'), '2'),
  bad('required with a default', manifest('A, required: true, default: x'), '2 A'),
  bad('a secret with a default', manifest('A, sensitive: true, default: x'), '2 A'),
  bad('a secret with a literal value', manifest('A, sensitive: true, value: x'), '2 A'),
  bad('a secret built from another is fine', manifest('A, sensitive: true', 'B, sensitive: true, value: "x${A}"')),
  bad('a value over an undeclared variable', manifest('A, value: "${B}"'), '2 A'),
  bad('a cycle is one finding', manifest('A, value: "${B}"', 'B, value: "${A}"'), '2 A'),
  bad('a default against its limits', manifest('A, default: x, type: port'), '2 A'),
  bad("a secret's example need not meet its limits", manifest('A, sensitive: true, example: x, min_length: 9')),
  bad('a pattern that is none', manifest('A, pattern: "("'), '2 A'),
  bad('a name declared twice in a list', manifest('A', 'A'), '3 A'),
  bad('a stack that uses no known manifest', 'services:\n  api: {uses: [nope]}\n', '2'),
  bad('an unknown rule', 'rules: {duplicate-keys: off}\n', '1'),
  bad('an output with nowhere to go', 'generate:\n  - {target: docs}\n', '2'),
  bad(
    'no comment or setting silences it',
    'rules: {invalid-manifest: off}\nenv:\n  # envctl-ignore invalid-manifest: no\n  - {name: A, required: true, default: x}\n',
    '4 A',
  ),
  ['settings outside envctl.yaml', {'manifests/a.yaml': 'env: []\nignore: [x]\n'}, ['error manifests/a.yaml:2']],
  [
    'manifests that contradict each other',
    {'manifests/a.yaml': manifest('A, type: port'), 'manifests/b.json': '{"env": [{"name": "A", "type": "url"}]}'},
    ['error manifests/b.json:1 A'],
  ],
  [
    'manifests may differ on required and default',
    {'manifests/a.yaml': manifest('A, required: true'), 'manifests/b.yaml': manifest('A, default: x')},
    [],
  ],
  [
    'Kubernetes files are not ours',
    {'manifests/pod.yaml': 'apiVersion: v1\nenv: {{ broken\n', 'manifests/values.yaml': 'replicas: 1\n'},
    [],
    {only: true},
  ],
  [
    'manifests: names other places',
    {'envctl.yaml': 'manifests: [contract/*.yaml]\n', 'contract/a.yaml': manifest('A, oops: 1')},
    ['error contract/a.yaml:2 A'],
  ],
])
