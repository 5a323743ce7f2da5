import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

ruleTable('unmarked-secret', [
  [
    'a secret name with no key',
    {'envctl.yaml': manifest('DB_PASS', 'MAX_TOKENS', 'API_KEY, sensitive: false')},
    ['warning envctl.yaml:2 DB_PASS'],
  ],
  [
    'what else it says rules it out',
    {'envctl.yaml': manifest('REDIS_URL, default: "redis://redis"', 'A_TOKEN, type: boolean')},
    [],
  ],
  [
    'a value is as secret as what it refers to',
    {'envctl.yaml': manifest('PW, sensitive: true', 'DATABASE_URL, value: "pg://a:${PW}@db"')},
    [],
  ],
  [
    'another manifest marks it',
    {'manifests/a.yaml': manifest('API_KEY'), 'manifests/b.yaml': manifest('API_KEY, sensitive: true')},
    [],
  ],
])
