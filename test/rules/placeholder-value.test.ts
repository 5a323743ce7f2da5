import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {RANDOM} from '../support/secrets'

const secrets = {'envctl.yaml': manifest('KEY, sensitive: true, required: [staging], example: dev-key', 'NAME')}

ruleTable('placeholder-value', [
  ['fine in no named environment', {...secrets, '.env': 'KEY=changeme\n'}, []],
  ['a warning in one', {...secrets, '.env.staging': 'KEY=changeme\nNAME=changeme\n'}, ['warning .env.staging:1 KEY']],
  [
    'an error in production',
    {...secrets, '.env': 'KEY=<your key>\n'},
    ['error .env:1 KEY'],
    {environment: 'production'},
  ],
  ["the manifest's example is one", {...secrets, '.env.production': 'KEY=dev-key\n'}, ['error .env.production:1 KEY']],
  ['a real value over it', {...secrets, '.env': 'KEY=changeme\n', '.env.production': `KEY=${RANDOM}\n`}, []],
])

ruleTable('placeholder-value', [
  [
    'a dev_default that an entry types out reaches production',
    {
      'envctl.yaml': 'env: [{name: PW, sensitive: true, dev_default: dev, scope: host}]\n',
      'compose.yaml': 'services:\n  app: {image: x, environment: {PW: dev}}\n',
    },
    ['error compose.yaml:2 PW'],
    {environment: 'production'},
  ],
])
