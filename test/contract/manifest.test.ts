import {expect, test} from 'vitest'

import {readManifest} from '../../src/contract/read'
import {violationOf} from '../../src/contract/value-types'
import {textFile} from '../../src/formats/text'
import {kindOf} from '../../src/workspace/kinds'
import {manifest} from '../support/project'

const variablesOf = (text) => readManifest(textFile('/m/api.yaml', text)).manifest.env

test.each(['010', '1.10', 'off', 'true', 'null', '0x1F', '2024-01-02'])(
  'the scalar %s means the text as typed',
  (text) => {
    expect(variablesOf(manifest(`A, default: ${text}`))[0].default.text).toBe(text)
  },
)

test('anchors, merge keys, block scalars and x- keys work', () => {
  const text =
    'x-secret: &secret {sensitive: true, required: true}\nenv:\n  - <<: *secret\n    name: A\n    x-owner: me\n    description: |\n      one\n      two\n'
  expect(variablesOf(text)).toMatchObject([{name: 'A', sensitive: true, required: true, description: 'one\ntwo'}])
})

test.each([
  ['type: integer', ['-3', '010'], ['1.5', 'ten']],
  ['type: number', ['1.5', '1e3'], ['1,5']],
  ['type: boolean', ['true', 'OFF', '0'], ['maybe']],
  ['type: port', ['1', '65535'], ['0', '65536', '80/tcp']],
  ['type: url', ['https://a.test/x', 'mongodb://a:1,b:2/x', 'sqlite:///x.db'], ['localhost:3000', 'http://', 'a b']],
  ['type: email', ['a@b.test'], ['a', 'a b@c']],
  ['type: duration', ['30s', '1h30m', '1.5d'], ['30', 'soon']],
  ['type: json', ['{"a": 1}', '3'], ['{a: 1}']],
  ['enum: [a, 010]', ['a', '010'], ['8', 'A']],
  ['pattern: "^v[0-9]+$"', ['v1'], ['1']],
  ['min: 1, max: 3', ['1', '3'], ['0', '4', 'x']],
  ['min_length: 3', ['abc'], ['ab', '🚀🚀']],
  ['pattern: "^(a+)+$"', ['aaa'], [`${'a'.repeat(60)}!`]],
])('%s accepts %j and rejects %j', (keys, good, bad) => {
  const [variable] = variablesOf(manifest(`A, ${keys}`))
  expect([...good, '', ...bad].filter((text) => violationOf(variable, text))).toEqual(bad)
})

test.each([
  ['template', ['env.template', '.env.template']],
  [
    'example',
    [
      '.env.example',
      'env.example',
      'example.env',
      '.env.prod.example',
      'env-example-relational',
      '.env.dist',
      'sample.env',
      'db.env.sample',
    ],
  ],
  ['local', ['.env', '.env.local', '.env.production', 'db.env']],
  [
    'compose',
    ['compose.yaml', 'docker-compose.yml', 'compose.prod.yaml', 'docker-compose.override.yml', 'app-compose.yml'],
  ],
  ['dockerfile', ['Dockerfile', 'Dockerfile.dev', 'prod.Dockerfile', 'Containerfile']],
  [
    undefined,
    [
      '.envrc',
      '.env.vault',
      '.env.bak',
      '.env~',
      '.env.old',
      '.env.js',
      'env.ts',
      'Dockerfile.dockerignore',
      'Dockerfile.orig',
      'compose.ts',
    ],
  ],
])('these names are of the kind %s', (kind, names) => {
  expect(names.map(kindOf)).toEqual(names.map(() => kind))
})
