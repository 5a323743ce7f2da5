import {parse} from 'dotenv'
import fc from 'fast-check'
import {describe, expect, test} from 'vitest'

import {literalOf} from '../../src/formats/compose/interpolation'
import {ambiguityOf} from '../../src/formats/env/ambiguity'
import {readComposeEnv} from '../../src/formats/env/compose-reader'
import {readDockerEnv} from '../../src/formats/env/docker-reader'
import {readDotenv} from '../../src/formats/env/dotenv-reader'
import {readEnvDocument} from '../../src/formats/env/file'
import {bindEntries, shellBindings} from '../../src/formats/env/values'
import {quoteEnvValue} from '../../src/formats/env/write'
import {positionAt, textFile} from '../../src/formats/text'
import {decode} from '../../src/workspace/encoding'
import {awkwardText, runs, textOf} from '../support/arbitrary'
import {conformance} from '../support/conformance'

function resultOf(read, text, env) {
  const file = decode('/x', Buffer.from(text))
  const {entries, problems} = read(file.text)
  const values = new Map()
  const host = shellBindings(env)
  const unmet = bindEntries({file, entries}, 'dotenv', (name) => host.get(name), values)
  if (problems.length + unmet.length > 0) return {error: true}
  return {values: Object.fromEntries([...values].map(([name, {value}]) => [name, value]))}
}

describe.each(conformance('env-files'))('%s', (_, {text, env, compose, docker, dotenv, shell}) => {
  test('is read as Compose, docker and dotenv read it', () => {
    expect(resultOf(readComposeEnv, text, env)).toEqual(compose)
    expect(resultOf(readDockerEnv, text, env)).toEqual(docker)
    expect(Object.fromEntries(readDotenv(decode('/x', Buffer.from(text)).text))).toEqual(dotenv.values)
  })

  const sorted = (result) => JSON.stringify(Object.entries(result.values ?? {}).sort())
  const differs = shell && compose.values && (shell.error || sorted(shell) !== sorted(compose))
  // A byte-order mark is fine by the rules, and a host's variable is not in the file.
  if (differs && !text.startsWith('\ufeff') && !/\$\{H\}/.test(text)) {
    test('is flagged where a shell would read it differently', () => {
      const {entries, fragments} = readEnvDocument(textFile('/x', text), ['compose', 'shell'], true)
      const reading = {text, readers: ['compose', 'shell'], isKnown: (name) => name in compose.values || name in env}
      expect(fragments.size > 0 || entries.some((entry) => entry.name === '' || ambiguityOf(entry, reading))).toBe(true)
    })
  }
})

test('reading goes on after an error, with the right line numbers', () => {
  const file = textFile('/x', 'A="one\nB=two"\nnot valid\nC=\'open\nLAST_ONE=4\n')
  const {entries, problems} = readEnvDocument(file, ['compose'], true)
  expect(entries.map(({name, start}) => [name, positionAt(file, start).line])).toEqual([
    ['A', 1],
    ['C', 4],
    ['LAST_ONE', 5],
  ])
  expect(problems.map(({start}) => positionAt(file, start))).toEqual([
    {line: 3, column: 1},
    {line: 4, column: 3},
  ])
})

const envText = textOf([...'=\n\n"\'\\# \t\r$:`', 'A', 'B_1', 'export ', '${', '}', ':-', 'é', '\ufeff', '\xa0'], 24)

test('any text is read without a crash, and every key is where its range says', () => {
  fc.assert(
    fc.property(envText, fc.subarray(['compose', 'docker', 'dotenv', 'shell'], {minLength: 1}), (text, readers) => {
      const {statements, commented} = readEnvDocument(textFile('/x', text), readers, true)
      for (const {name, key} of [...statements, ...commented]) expect(text.slice(key.start, key.end)).toBe(name)
      for (const entry of statements) ambiguityOf(entry, {text, readers, isKnown: () => false})
    }),
    runs(1000),
  )
})

test("dotenv's fast mode, which envctl uses, agrees with its default", () => {
  fc.assert(
    fc.property(envText, (text) => {
      expect(Object.fromEntries(readDotenv(text))).toEqual(parse(text))
    }),
    runs(1000),
  )
})

test('a written value reads back the same under Compose and dotenv, or is refused', () => {
  fc.assert(
    fc.property(awkwardText, (value) => {
      const typed = quoteEnvValue(value)
      if (typed === undefined) return /['\\]/.test(value)
      const text = `A=${typed}\nB='next'\n`
      expect(readComposeEnv(text).entries.map((entry) => literalOf(entry.value))).toEqual([value, 'next'])
      expect(parse(text)).toEqual({A: value, B: 'next'})
    }),
    runs(1000),
  )
})
