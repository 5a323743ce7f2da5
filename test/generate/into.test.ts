import {expect, test} from 'vitest'

import {generate} from '../../src'
import {manifest, project} from '../support/project'

const contract = manifest('A, default: 1', 'B')

async function into(text, {variables = contract, ...options} = {}) {
  const folder = project({'envctl.yaml': variables, 'compose.yaml': text})
  const run = () => generate({cwd: folder.dir, target: 'compose', into: 'compose.yaml', ...options})
  const refusal = await run().then(
    () => undefined,
    (error) => error.message,
  )
  if (refusal) expect(folder.read('compose.yaml')).toBe(text)
  else expect((await run()).outputs[0].status).toBe('unchanged')
  return refusal ?? folder.read('compose.yaml')
}

// «…» marks what is added, and ‹…› what is removed.
test.each([
  [
    'a list, with its comments',
    'services:\n  app:  # c\n    environment:\n      # c\n      - MINE=1 # c\n«      - A=${A:-1}\n      - B\n»\n    # c\n    image: x\n',
  ],
  ['a list at the indentation of its key', 'services:\n app:\n  environment:\n  -   A=${A:-1}\n«  -   B\n»'],
  ['a quoted list', "services:\n  app:\n    environment:\n      - 'A=${A‹›«:-1»}' # c\n«      - 'B'\n»"],
  ['a map', 'services:\n    app:\n        environment:\n            A:   "${A:-‹2›«1»}"  # c\n«            B:\n»'],
  ['a map with an empty value', 'services:\n  app:\n    environment:\n      A:« ${A:-1}» # c\n      B:‹ ${B}›\n'],
  [
    'a comment before the value',
    'services:\n  app:\n    environment:\n      A: ${A:-1}\n      B: # c‹\n        ${B}›\n',
  ],
  [
    'a comment on a block scalar',
    'services:\n  app:\n    environment:\n      A: ‹>-›«${A:-1}» # c‹\n        ${A}›\n      B:\n',
  ],
  ['a flow list', 'services:\n  app: {environment: [X=1«, "A=${A:-1}", B» ]}\n'],
  ['an empty flow map', 'services:\n  app:\n    environment: {«A: "${A:-1}", B: null»}\n'],
  [
    'no block',
    'services:\n    app:\n        command: |\n            x\n«        environment:\n            - A=${A:-1}\n            - B\n»\nvolumes: {}\n',
  ],
  [
    'no block, in the style of the others',
    'services:\n  db:\n    environment: {X: 1}\n  app:\n    image: x\n«    environment:\n      A: ${A:-1}\n      B:\n»',
  ],
  ['a flow service', 'services: {app: {image: x«, environment: ["A=${A:-1}", B]»}}\n'],
  ['an empty block', 'services:\n  app:\n    environment:‹ ~› # c\n«      - A=${A:-1}\n      - B\n»    image: x\n'],
  ['CRLF, with no final line end', 'services:\r\n  app:\r\n    environment:\r\n      - B«\r\n      - A=${A:-1}»'],
  ['beside a merge key', 'x-a: &a {A: "${A:-1}"}\nservices:\n  app:\n    environment:\n      <<: *a\n«      B:\n»'],
  ['an anchor that is already right', 'x-a: &a ["A=${A:-1}", B]\nservices:\n  app: {environment: *a}\n'],
  [
    'an anchor that all its users want changed',
    'x-a: &a\n  A: ‹${A}›«${A:-1}\n  B:»\nservices:\n  app:\n    environment: *a\n',
  ],
  [
    'an alias',
    'x-a: &a {B: null}\nservices:\n  db: {environment: *a}\n  app:\n    environment:‹ *a› # c\n«      <<: *a\n      A: ${A:-1}\n»',
  ],
  [
    'an alias of a list',
    'x-a: &a [B]\nservices:\n  db: {environment: *a}\n  app:\n    environment:‹ *a›\n«      - B\n      - A=${A:-1}\n»',
  ],
  [
    'the holder of an anchor',
    'services:\n  app:\n    environment:‹ &a›\n«     <<: &a\n»      B:\n«     A: ${A:-1}\n»  db: {environment: *a}\n',
  ],
  [
    'a merged service',
    'x-a: &a\n  environment:« &a-environment»\n    B:\nservices:\n  db: *a\n  app:\n    <<: *a\n«    environment:\n      <<: *a-environment\n      A: ${A:-1}\n»',
  ],
  [
    'an anchor that labels use too',
    'x-a: &a {B: null}\nservices:\n  app: {labels: *a, environment: «{<<: »*a«, A: "${A:-1}"}»}\n',
  ],
  [
    'a value that an alias repeats',
    'services:\n  app:\n    environment:\n      A: &a ${A«:-1»}\n      B:\n    image: ‹*a›«${A}»\n',
  ],
  ['a literal that the manifest holds', 'services:\n  app:\n    environment: [B, ‹A=1›«"A=${A:-1}"»]\n'],
])('%s', async (_, marked) => {
  const before = marked.replace(/«[^»]*»|[‹›]/g, '')
  expect(await into(before)).toBe(marked.replace(/‹[^›]*›|[«»]/g, ''))
})

test("a guard keeps the user's own message, and build variables go under args", async () => {
  const text = 'services:\n  app:\n    build:\n      context: .\n    environment: ["A=${A:?mine}"]\n'
  const variables = manifest('A, required: true', 'V, scope: build')
  expect(await into(text, {variables})).toBe(text.replace('.\n', '.\n      args:\n        - V\n'))
})

test.each([
  [
    'a service that another extends',
    'services:\n  app: {image: x}\n  db: {extends: app}\n',
    /compose.yaml:3: db extends app/,
  ],
  ['a literal', 'services:\n  app: {environment: [A=2]}\n', /A has a literal .*--force/],
  ['a fallback', 'services:\n  app: {environment: ["B=${B:-dev}"]}\n', /B has a fallback .*--force/],
  ['a replacement', 'services:\n  app: {environment: ["B=${B:+on}"]}\n', /B has a value/],
  ['another variable', 'services:\n  app: {environment: [B=$OTHER]}\n', /B has a value/],
  ['broken YAML', 'services:\n\tapp: {}\n', /compose.yaml:2: .*tab/],
])('%s is refused, and nothing is written', async (_, text, cause) => {
  expect(await into(text)).toMatch(cause)
})

test('--force drops a literal', async () => {
  expect(await into('services:\n  app: {environment: [B=2]}\n', {variables: manifest('B'), force: true})).toBe(
    'services:\n  app: {environment: [B]}\n',
  )
})

test('a build in short form makes room for args', async () => {
  const variables = manifest('V, scope: build')
  expect(await into('services:\n  app:\n    build: ./web # c\n', {variables})).toBe(
    'services:\n  app:\n    build: # c\n      context: ./web\n      args:\n        - V\n',
  )
})

test.each([
  [
    'an input, and a secret inside a value',
    'services:\n  app:\n    environment:\n      - B\n‹      - OLD # c\n      - URL=x:${S}\n›      - MINE=1\n      - TERM\n',
  ],
  [
    'a block that is left empty',
    'services:\n  app:\n    environment: [B]\n    build:\n      context: .\n‹      args:\n        OLD: ${OLD}\n›',
  ],
  [
    'an anchor that another service needs',
    'x-a: &a\n  B:\n‹  S:\n›services:\n  app: {environment: *a}\n  db:\n    environment:\n      <<: *a\n«      S:\n»',
  ],
])('--prune drops %s', async (_, marked) => {
  const variables = manifest('B', 'S, sensitive: true, scope: host')
  const before = marked.replace(/«[^»]*»|[‹›]/g, '')
  expect(await into(before, {variables})).toBe(before)
  expect(await into(before, {variables, prune: true})).toBe(marked.replace(/‹[^›]*›|[«»]/g, ''))
})

test('in an adopted project, one output stands for all the files of its stack', () => {
  const folder = project({
    'envctl.yaml': `adopted: true\ngenerate: [{target: compose, into: compose.yaml}]\n${contract}`,
    'compose.yaml': 'include: [app/compose.yaml]\n',
    'app/compose.yaml': 'services:\n  app:\n    extends: {file: ../base.yaml, service: base}\n',
    'base.yaml': 'services:\n  base:\n    image: x\n    environment: [A]\n',
  })
  const stale = () =>
    folder
      .findings()
      .filter(({rule}) => rule === 'stale-output')
      .map(({file}) => file)
  expect(stale()).toEqual(['app/compose.yaml', 'base.yaml'])
  expect(folder.envctl('generate').stderr).not.toMatch(/not defined/)
  expect(folder.read('base.yaml')).toContain('["A=${A:-1}"]')
  expect(folder.read('app/compose.yaml')).toContain('environment:\n      - B\n')
  expect(stale()).toEqual([])
})
