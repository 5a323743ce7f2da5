import {compose} from '../support/project'
import {ruleTable} from '../support/rule-table'

const service = (...lines) => ({'compose.yaml': compose(...lines)})
const command = 'command: sh -c "serve $ROLE"'
const found = ['warning compose.yaml:4 ROLE']

ruleTable('early-expansion', [
  [
    'set by environment, and not also undeclared',
    {...service(command, 'environment: [ROLE=a]'), '.env.example': '# OTHER=1\n'},
    found,
    {only: true},
  ],
  [
    'set by env_file, and not also misplaced',
    {...service('healthcheck: {test: "ping ${ROLE}"}', 'env_file: app.env'), 'app.env': 'ROLE=a\n'},
    found,
    {only: true},
  ],
  ['set by the Dockerfile', {...service(command, 'build: .'), Dockerfile: 'FROM x\nENV ROLE=a\n'}, found],
  ['set by the command', service('entrypoint: [sh, -c, "for ROLE in a b; do serve $ROLE; done"]'), found],
  ['a fallback that only the entry has', service(command, 'environment: ["ROLE=${ROLE:-a}"]'), found],
  ['another value', {...service(command, 'environment: [ROLE=a]'), '.env': 'ROLE=b\n'}, found],
  ['the same value', {...service(command, 'environment: [ROLE=a]'), '.env': 'ROLE=a\n'}, []],
  ['the same fallback', service('command: serve ${ROLE:-a}', 'environment: ["ROLE=${ROLE:-a}"]'), []],
  ['passed on', service(command, 'environment: [ROLE]'), []],
  ['one file feeds both', {...service(command, 'env_file: .env'), '.env.example': 'ROLE=a\n'}, []],
  ['escaped', service('command: sh -c "serve $$ROLE"', 'environment: [ROLE=a]'), []],
  ['the container has no such variable', service(command), []],
])
