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
  ['an aliased block', 'x-a: &a [B]\nservices:\n  app: {environment: *a}\n', /compose.yaml:3: .*A .*anchor/],
  [
    'a block that another service aliases',
    'services:\n  app: {environment: &a [B]}\n  db: {environment: *a}\n',
    /anchor/,
  ],
  ['a service that another merges', 'services:\n  app: &a {image: x}\n  db: {<<: *a}\n', /anchor/],
  ['a block that is merged in', 'x-a: &a {environment: [X=1]}\nservices:\n  app: {<<: *a}\n', /anchor/],
  [
    'a wrong entry that is merged in',
    'x-a: &a {A: "${A}"}\nservices:\n  app: {environment: {<<: *a}}\n',
    /compose.yaml:1: .*anchor/,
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
