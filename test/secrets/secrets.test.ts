import {expect, test} from 'vitest'

import {looksSecret} from '../../src/secrets/names'
import {looksLikeData} from '../../src/formats/shapes/names'
import {looksRandom} from '../../src/formats/shapes/randomness'
import {exposureOf} from '../../src/secrets/values'
import {conformance} from '../support/conformance'
import {pem, RANDOM, randomText, TOKEN} from '../support/secrets'

test.each(['secret-names', 'held-out-names'])('%s are classified with at least 95% precision and 90% recall', (set) => {
  const cases = conformance(set).map(([name, {secret}]) => ({secret, guess: looksSecret(name)}))
  const hits = cases.filter(({secret, guess}) => secret && guess).length
  expect(hits / cases.filter(({guess}) => guess).length).toBeGreaterThanOrEqual(0.95)
  expect(hits / cases.filter(({secret}) => secret).length).toBeGreaterThanOrEqual(0.9)
})

test.each([
  'DB_PASS',
  'PGPASSWORD',
  'DATABASE_URL',
  'SOME_PSW',
  'clientSecret',
  'spring.datasource.password',
  'API_KEY_2',
  'ConnectionStrings__Default',
])('%s looks secret', (name) => {
  expect(looksSecret(name)).toBe(true)
})

test.each([
  'MAX_TOKENS',
  'GPG_KEY',
  'KEYCLOAK_URL',
  'DB_PASSWORD_FILE',
  'PUBLIC_KEY',
  'USERNAME',
  'PWD',
  'COMPASS',
  'MONKEY',
  'ALLOW_EMPTY_PASSWORD',
])('%s does not', (name) => {
  expect(looksSecret(name)).toBe(false)
})

test.each([
  [
    'placeholder',
    'guessed',
    [
      'changeme',
      'DEADBEEF',
      '<your key>',
      'xxx',
      'your-api-key-here',
      'sk_test_your_key',
      ['AKIA', 'IOSFODNN7EXAMPLE'].join(''),
    ],
  ],
  [
    'weak',
    'guessed',
    [
      'postgres',
      'hunter2',
      'mysecret',
      'example',
      'SuperSecretPassword123',
      'correct-horse-battery-staple',
      'P@ssw0rd2024!',
      'devpgsqlfs123',
    ],
  ],
  ['random', 'guessed', [RANDOM, randomText(32, 3, '0123456789abcdef'), `https://hooks.example.com/in/${RANDOM}`]],
  ['token', 'unknown', [TOKEN, `--auth ${TOKEN}`, pem(randomText(64))]],
  ['weak', 'unknown', ['postgres://app:hunter2@db/app']],
  ['random', 'unknown', [`amqp://app:${RANDOM}@mq`]],
  [
    'weak',
    'unknown',
    ['Server=db;User Id=sa;Password=hunter2;', 'app:hunter2@tcp(db:3306)/app', 'host=db password=hunter2'],
  ],
  [
    'random',
    'unknown',
    [
      `-Xmx1g -Ddb.password=${RANDOM}`,
      `serve --api-key ${RANDOM}`,
      `Authorization: Bearer ${RANDOM}`,
      `{"token":"${RANDOM}"}`,
      `a=1 token=${RANDOM}`,
    ],
  ],
  [undefined, 'guessed', ['Server=db;Trusted_Connection=True', 'Server=db;Password=${DB_PASSWORD}']],
  [
    undefined,
    'unknown',
    [`--commit ${RANDOM}`, '--password-file /run/secrets/a1b2c3d4e5f6', '--token ${API_TOKEN_FOR_CI}', 'password=true'],
  ],
  ['placeholder', 'declared', ['postgres://db/app']],
  [
    undefined,
    'guessed',
    [
      '',
      'true',
      '/run/secrets/key',
      'postgres://db/app',
      'op://vault/item/field',
      `encrypted:${RANDOM}`,
      `ENC[${RANDOM}]`,
    ],
  ],
  [undefined, 'unknown', [RANDOM, 'hunter2']],
  [undefined, 'public', [TOKEN]],
])('values are graded %s under a %s name', (grade, secrecy, values) => {
  expect(values.map((value) => exposureOf(value, secrecy)?.grade)).toEqual(values.map(() => grade))
})

test.each([
  [16, undefined, 0.95],
  [24, undefined, 0.99],
  [32, '0123456789abcdef', 0.99],
  [32, 'abcdefghijklmnopqrstuvwxyz0123456789', 0.98],
])('generated secrets of %d characters (%s) look random', (length, alphabet, share) => {
  const found = Array.from({length: 1000}, (_, seed) => randomText(length, seed, alphabet)).filter((text) =>
    looksRandom(text),
  )
  expect(found.length / 1000).toBeGreaterThanOrEqual(share)
})

test('ordinary names are never taken for data', () => {
  const names = [
    ...conformance('secret-names').map(([name]) => name),
    'http_proxy',
    'ConnectionStrings__Default',
    'discovery.type',
    'logLevel',
    'TYPO_VAR_12345',
  ]
  expect(names.filter(looksLikeData)).toEqual([])
})
