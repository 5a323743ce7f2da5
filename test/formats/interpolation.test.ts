import fc from 'fast-check'
import {expect, test} from 'vitest'

import {expand, parseTemplate, printTemplate, referencesIn} from '../../src/formats/compose/interpolation'
import {LimitExceeded} from '../../src/formats/limits'
import {runs, textOf} from '../support/arbitrary'
import {conformance} from '../support/conformance'

test.each(conformance('interpolation'))('agrees with Compose on %s', (_, {template, env, value, error}) => {
  const {text, failures} = expand(parseTemplate(template), (name) => new Map(Object.entries(env)).get(name))
  expect(failures.length > 0 ? {error: true} : {value: text}).toEqual(error ? {error} : {value})
})

const templates = textOf(['$', '$$', '${', '}', '{', 'A', 'b_1', ':-', '-', ':?', '+', ' ', '\n', 'é'], 20)

test('every reference is where its offset says', () => {
  fc.assert(
    fc.property(templates, (text) => {
      for (const {name, offset} of referencesIn(parseTemplate(text))) expect(text.startsWith(name, offset)).toBe(true)
    }),
    runs(500),
  )
})

test('printed literal text reads back as itself', () => {
  fc.assert(
    fc.property(templates, (text) => {
      expect(expand(parseTemplate(printTemplate([text])), () => 'set')).toEqual({text, failures: []})
    }),
    runs(500),
  )
})

test('nesting stops at 100 levels', () => {
  const nested = (depth) => '${A:-'.repeat(depth) + '}'.repeat(depth)
  expect(referencesIn(parseTemplate(nested(100)))).toHaveLength(100)
  expect(() => parseTemplate(nested(101))).toThrow(LimitExceeded)
})
