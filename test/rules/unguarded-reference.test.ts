import {compose, manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

const required = {'envctl.yaml': manifest('A, required: true, scope: host', 'P, required: [production], scope: host')}

ruleTable('unguarded-reference', [
  [
    'no reference is guarded',
    {...required, 'compose.yaml': compose('command: ${A} ${A?x} ${P}')},
    ['warning compose.yaml:4 A'],
  ],
  [
    'one guard is enough',
    {...required, 'compose.yaml': compose('command: ${A}'), 'compose.override.yaml': compose('user: ${A:?}')},
    [],
  ],
  [
    'required in the environment asked for',
    {...required, 'compose.yaml': compose('command: ${P}')},
    ['warning compose.yaml:4 P'],
    {environment: 'production'},
  ],
])

const withFallbacks = [...'ABCDEFGH'].map((letter) => `  - ${letter}=\${${letter}_SIZE:-1}`)
const oneBare = {'compose.yaml': compose('environment:', '  - MODE=${MODE}', ...withFallbacks)}

ruleTable('unguarded-reference', [
  ['a bare reference among fallbacks', oneBare, ['warning compose.yaml:5 MODE'], {scan: true}],
  ['that a script writes', {...oneBare, 'setup.sh': 'cat > .env <<END\nMODE=1\nEND\n'}, [], {scan: true}],
  ['among few others', {'compose.yaml': compose('environment: ["MODE=${MODE}"]')}, [], {scan: true}],
])
