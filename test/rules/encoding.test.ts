import {compose, manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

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
  [
    'a legacy code page is a warning',
    {'compose.yaml': Buffer.from(compose('command: café'), 'latin1')},
    ['warning compose.yaml:4'],
    {only: true},
  ],
  [
    'a UTF-8 mark and CRLF are fine',
    {'.env': '\ufeffA=1\r\n', 'envctl.yaml': '\ufeffenv:\r\n  - name: A\r\n'},
    [],
    {only: true},
  ],
])
