import fc from 'fast-check'
import {expect, test} from 'vitest'
import {parse} from 'yaml'

import {readComposeFile} from '../../src/formats/compose/file'
import {convertedText} from '../../src/formats/compose/scalar'
import {LimitExceeded} from '../../src/formats/limits'
import {positionAt, textFile} from '../../src/formats/text'
import {readYaml} from '../../src/formats/yaml/read'
import {child} from '../../src/formats/yaml/tree'
import {writeScalar} from '../../src/formats/yaml/write'
import {awkwardText, runs, textOf} from '../support/arbitrary'

test('own keys win over merged ones, and an earlier merge over a later', () => {
  const [root] = readYaml('a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  x: 3\n  <<: [*a, *b]\n').documents
  expect([...child(root, 'c').pairs].map(([key, {value}]) => key + value.text)).toEqual(['x3', 'y1', 'z2'])
})

test.each([
  ['a: 1\n\tb: 2\n', 2, /tab/],
  ['a: 1\nb: "open\nc: 3\n', 2, /quote/],
  ['a: 1\na: 2\n', 2, /already set/],
  ['a: *nothing\n', 1, /anchor/],
  ['a: &a [*a]\n', 1, /anchor/],
])('%j has one problem, on line %d', (text, line, message) => {
  const {problems} = readYaml(text)
  expect(problems.map((problem) => [positionAt(textFile('/x', text), problem.start).line, problem.message])).toEqual([
    [line, expect.stringMatching(message)],
  ])
})

test('deep nesting and alias bombs are past the limits, and many uses of one anchor are not', () => {
  const bomb = Array.from({length: 30}, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n')
  expect(() => readYaml(`a0: &a0 x\n${bomb}`)).toThrow(LimitExceeded)
  expect(() => readYaml('['.repeat(101) + ']'.repeat(101))).toThrow(LimitExceeded)
  expect(readYaml('['.repeat(100) + ']'.repeat(100)).problems).toEqual([])
  expect(readYaml(`a: &a {x: 1}\nb:\n${'  - *a\n'.repeat(300)}`).problems).toEqual([])
})

test('references come from values alone, and are located in the file', () => {
  const text = '# ${COMMENT}\nx-${KEY}: "a\\t$$ ${A:-${B}}"\ny: |\n  one\n  $C\n'
  const {references} = readComposeFile(textFile('/x', text))
  expect(references.map(({start, end}) => text.slice(start, end))).toEqual(['A', 'B', 'C'])
})

test('any text is read as a compose file without a crash', () => {
  const pieces = [
    ...'\n\n"\'[]{},|>#?\t',
    '  ',
    ': ',
    ':\n',
    '- ',
    'services',
    'environment',
    'a',
    '&a ',
    '*a',
    '<<',
    '!reset ',
    '${A',
    '---\n',
    '\\',
  ]
  fc.assert(
    fc.property(textOf(pieces, 30), (text) => {
      for (const {start} of readComposeFile(textFile('/x', text)).problems)
        expect(start).toBeLessThanOrEqual(text.length)
    }),
    runs(1000),
  )
})

test('a written scalar is the same string under YAML 1.1, YAML 1.2 and Compose', () => {
  fc.assert(
    fc.property(awkwardText, fc.constantFrom('plain', 'single', 'double'), fc.boolean(), (text, style, flow) => {
      const scalar = writeScalar(text, style, flow)
      const document = flow ? `a: {k: ${scalar}}` : `a:\n  k: ${scalar}`
      expect(scalar).not.toMatch(/[\n\x85\u2028]/)
      for (const version of ['1.1', '1.2']) expect(parse(document, {version})).toEqual({a: {k: text}})
      expect(convertedText(child(child(readYaml(document).documents[0], 'a'), 'k'))).toBeUndefined()
    }),
    runs(500),
  )
})
