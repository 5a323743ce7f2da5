import {ruleTable} from '../support/rule-table'

const stack = (entry, {keep = '', worker = 'MODE'} = {}) => ({
  'envctl.yaml': `services:\n  web: {uses: [web]}\n  worker: {uses: [worker], keep: [${keep}]}\n`,
  'manifests/web.yaml': 'env: [{name: PIN, sensitive: true}]\n',
  'manifests/worker.yaml': `env: [{name: ${worker}}]\n`,
  'compose.yaml': `services:\n  web: {image: x, environment: [PIN]}\n  worker:\n    image: x\n    environment:\n      - MODE\n      - ${entry}\n`,
})
const found = ['warning compose.yaml:7 PIN']

ruleTable('overexposed-secret', [
  ['a secret that was left behind', stack('PIN'), found],
  ['a secret inside another value', stack('URL=x:${PIN}'), found],
  ['only whether it is set', stack('HAS_PIN=${PIN:+yes}'), []],
  ['a kept name', stack('PIN', {keep: 'PIN'}), []],
  ['a secret that a declared value refers to', stack('URL=x:${PIN:-}', {worker: 'URL, value: "x:${PIN}"'}), []],
])
