import {expect, test} from 'vitest'

import {compose, manifest, project} from '../support/project'
import {ruleTable} from '../support/rule-table'

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))

ruleTable('encoding', [
  [
    'UTF-16 is one finding, not a list of missing keys',
    {'.env.example': 'A=\nB=\n', '.env': utf16('A=1\r\nB=2\r\n')},
    ['error .env:1'],
    {only: true},
  ],
  [
    'so is big-endian, and UTF-16 with no mark',
    {'.env': utf16('A=1\n').swap16(), Dockerfile: Buffer.from('FROM x\n', 'utf16le')},
    ['error .env:1', 'error Dockerfile:1'],
    {only: true},
  ],
  [
    'it is checked all the same',
    {'envctl.yaml': utf16(manifest('A')), '.env.example': ''},
    ['error missing-variable .env.example:1 A', 'error envctl.yaml:1'],
    {only: true},
  ],
  ['a legacy code page is a warning', {'.env': Buffer.from('A=café\n', 'latin1')}, ['warning .env:1'], {only: true}],
  [
    'Compose refuses one, even in a comment',
    {'compose.yaml': Buffer.from(compose('# café'), 'latin1')},
    ['error compose.yaml:4'],
  ],
  ['Compose reads UTF-16 with a mark', {'compose.yaml': utf16(compose())}, [], {only: true}],
  ['but not without one', {'compose.yaml': Buffer.from(compose(), 'utf16le')}, ['error compose.yaml:1']],
  [
    'UTF-16 that was appended is found at its line',
    {'.env': joined('A=1\nB=2\n', utf16('C=3\r\n'))},
    ['error .env:3'],
    {only: true},
  ],
  ['a bare CR among other line ends', {'.env': 'A=1\nB=2\rC=3\n'}, ['error .env:2']],
  ['one in quotes may be meant', {'.env': 'A=1\nB="2\rC=3"\n'}, []],
  [
    'a UTF-8 mark and CRLF are fine',
    {'.env': '\ufeffA=1\r\n', 'envctl.yaml': '\ufeffenv:\r\n  - name: A\r\n'},
    [],
    {only: true},
  ],
])

test.each([
  ['with no mark', ['A=é\n', Buffer.from('B=ü€\r\n', 'utf16le')], 'A=é\nB=ü€\r\n'],
  ['after a line with no end', ['A=1', utf16('B=2\r\n')], 'A=1\nB=2\r\n'],
  ['between lines of UTF-8', ['A=1\n', utf16('B=2\r\n'), 'C=3\n', utf16('D=4\r\n')], 'A=1\nB=2\r\nC=3\nD=4\r\n'],
  ['before UTF-8', [utf16('A=1\r\n'), 'B=2\n'], 'A=1\r\nB=2\n'],
])('--fix loses nothing of UTF-16 %s', (_, parts, expected) => {
  const folder = project({'.env': joined(...parts)})
  expect(folder.findings('--fix')).toEqual([])
  expect(folder.read('.env')).toBe(expected)
})
