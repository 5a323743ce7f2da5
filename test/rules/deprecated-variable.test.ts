import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

const old = {'envctl.yaml': manifest('OLD, deprecated: NEW')}

ruleTable('deprecated-variable', [
  ['set in a local file', {...old, '.env': 'OLD=1\n'}, ['warning .env:1 OLD']],
  [
    'empty, key-only or commented out',
    {...old, '.env': 'OLD=\n', '.env.local': 'OLD\n', '.env.example': '# OLD=1\n'},
    [],
  ],
  ['set on the host', old, ['warning envctl.yaml:2 OLD'], {hostEnv: {OLD: '1'}}],
])
