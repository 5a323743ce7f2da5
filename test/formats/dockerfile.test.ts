import fc from 'fast-check'
import {expect, test} from 'vitest'

import {isExcluded, readDockerignore} from '../../src/formats/dockerfile/dockerignore'
import {readInstructions} from '../../src/formats/dockerfile/instructions'
import {lineage, planBuild, readDockerfile} from '../../src/formats/dockerfile/stages'
import {expandWord, parseWord, quoteWord} from '../../src/formats/dockerfile/words'
import {positionAt, textFile} from '../../src/formats/text'
import {decode} from '../../src/workspace/encoding'
import {awkwardText, runs, textOf} from '../support/arbitrary'
import {conformance} from '../support/conformance'

test.each(conformance('dockerfiles'))('agrees with BuildKit on %s', (_, {text, buildkit}) => {
  const file = decode('/Dockerfile', Buffer.from(text))
  const {escape, instructions, problems} = readInstructions(file.text)
  const fails =
    buildkit.error || buildkit.buildError || buildkit.instructions.some(({pairs}) => pairs?.some(({error}) => error))
  expect(problems.length > 0).toBe(Boolean(fails))
  if (buildkit.error) return

  expect(escape).toBe(buildkit.escape)
  const read = instructions.map(({keyword, onbuild, start, end, flags, pairs, heredocs, operands}) => ({
    keyword,
    onbuild,
    lines: [positionAt(file, start).line, positionAt(file, end).line],
    flags,
    pairs: pairs.map(({name, value}) => [name, value ? expandWord(value, () => undefined) : null]),
    heredocs: heredocs.map(({name, content}) => ({name, content})),
    operands: operands.map((operand) => operand.text),
  }))
  const expected = buildkit.instructions.map(({trigger, ...outer}) => {
    const {keyword, flags, pairs = [], args} = trigger ?? outer
    return {
      keyword,
      onbuild: trigger !== undefined,
      lines: [outer.startLine, outer.endLine],
      flags,
      pairs: pairs.map(({key, value}) => [key, value]),
      heredocs: outer.heredocs.map(({name, content}) => ({name, content})),
      operands: ['FROM', 'COPY', 'ADD'].includes(keyword) ? args : [],
    }
  })
  expect(read).toEqual(expected)
})

test.each(conformance('dockerignore'))(
  'agrees with Docker on .dockerignore %s',
  (_, {ignore, path, excluded, error}) => {
    const read = readDockerignore(decode('/x', Buffer.from(ignore)).text)
    expect(read.problems.length > 0 ? {error: true} : {excluded: isExcluded(read, path)}).toEqual(
      error ? {error} : {excluded},
    )
  },
)

test.each([
  ['${V#*.}', 'b.c'],
  ['${V##*.}', 'c'],
  ['${V%.*}', 'a.b'],
  ['${V%%.*}', 'a'],
  ['${V/./-}', 'a-b.c'],
  ['${V//./-}', 'a-b-c'],
])('%s gives %s', (text, expected) => {
  expect(expandWord(parseWord(text, '\\'), () => 'a.b.c')).toBe(expected)
})

test('variables follow the stages', () => {
  const text = 'ARG G=1\nFROM x AS Base\nARG G\nENV A=$G B=$A\nFROM y\nENV OTHER=1\nFROM base\nENV C=$A\n'
  const stages = lineage(planBuild(readDockerfile(textFile('/x', text)), new Map()), undefined)
  expect(stages.flatMap(({settings}) => settings.map(({binding}) => `${binding.name}=${binding.value}`))).toEqual([
    'G=1',
    'A=1',
    'B=',
    'C=1',
  ])
})

test('any text is read without a crash, and every range lies in it', () => {
  const pieces = [
    ...'\n\n\\"\'= \t#$`[]',
    'ENV ',
    'ARG ',
    'FROM ',
    'COPY ',
    'RUN ',
    'ONBUILD ',
    '<<',
    '<<-',
    'A',
    '${',
    '}',
    ':-',
    '%',
    '/',
    '*',
    '\r\n',
    '--x ',
  ]
  fc.assert(
    fc.property(textOf(pieces, 30), (text) => {
      const dockerfile = readDockerfile(textFile('/x', text))
      planBuild(dockerfile, new Map())
      isExcluded(readDockerignore(text), 'a/.env')
      const ranges = [
        ...dockerfile.problems,
        ...dockerfile.instructions.flatMap(({pairs}) => pairs.map(({key}) => key)),
      ]
      for (const {start, end} of ranges) expect(0 <= start && start <= end && end <= text.length).toBe(true)
    }),
    runs(1000),
  )
})

test('a quoted word reads back the same, under either escape character', () => {
  fc.assert(
    fc.property(awkwardText, fc.constantFrom('\\', '`'), (text, escape) => {
      const word = quoteWord(text)
      if (word === undefined) return text.includes('\n')
      const [arg, next] = readInstructions(`# escape=${escape}\nARG A=${word}\nARG B\n`).instructions
      expect([expandWord(arg.pairs[0].value, () => 'set'), arg.pairs.length, next.keyword]).toEqual([text, 1, 'ARG'])
    }),
    runs(500),
  )
})
