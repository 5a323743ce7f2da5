import {existsSync, rmSync} from 'node:fs'
import {fileURLToPath} from 'node:url'

import {describe, expect, test} from 'vitest'

import {compose, project} from '../support/project'
import {RANDOM} from '../support/secrets'
import {codes, FILES, open} from '../support/served-project'

describe('diagnostics', () => {
  test('are those of check for unsaved text, with a link to the rule', async () => {
    const editor = await open()
    const text = FILES['compose.yaml'].replace('${LOG_LEVEL', '${LOG_LEVL')
    const [diagnostic, ...others] = await editor.type('compose.yaml', text)
    const [finding] = project({...FILES, 'compose.yaml': text}).findings()
    expect([diagnostic, others]).toMatchObject([
      {
        code: finding.rule,
        severity: 1,
        message: `${finding.message}\n${finding.hint}`,
        range: {start: {line: finding.line - 1, character: finding.column - 1}},
      },
      [],
    ])
    expect(existsSync(fileURLToPath(diagnostic.codeDescription.href))).toBe(true)
    expect(await editor.type('compose.yaml', FILES['compose.yaml'])).toEqual([])
  })

  test('follow an edit in another file, its closing, and a change on disk', async () => {
    const editor = await open()
    await editor.type('envctl.yaml', `${FILES['envctl.yaml']}  - {name: NEW, scope: host}\n`)
    await expect.poll(() => codes(editor.diagnostics('.env.example'))).toEqual(['missing-variable'])
    await editor.close('envctl.yaml')
    await expect.poll(() => editor.diagnostics('.env.example')).toEqual([])
    editor.onDisk((folder) => folder.write({'.env': 'LOG_LEVEL=loud\nAPI_KEY=x\n'}))
    await expect.poll(() => codes(editor.diagnostics('.env')), {timeout: 5000}).toEqual(['invalid-value'])
    editor.onDisk((folder) => rmSync(folder.path('.env')))
    await expect.poll(() => editor.diagnostics('.env'), {timeout: 5000}).toEqual([])
  })

  test.each([
    ['envctl.yaml', 'env:\n  - {name: ', 'invalid-manifest'],
    ['compose.yaml', 'services:\n  app: [', 'syntax-error'],
    ['.env', 'LOG_LEVEL="debug\nAPI_KEY=x\n', 'syntax-error'],
    ['Dockerfile', 'FROM x\nENV A="', 'syntax-error'],
  ])('a half-typed %s gives a finding, and the server goes on', async (name, text, rule) => {
    const editor = await open()
    expect(codes(await editor.type(name, text))).toContain(rule)
    expect(await editor.type(name, FILES[name])).toEqual([])
  })

  test.each(['', '\ufeff'])('positions are right with CRLF and astral characters', async (mark) => {
    const editor = await open()
    await editor.type(
      'compose.yaml',
      `${mark}x-a: 😀\${NOPE}\r\n${FILES['compose.yaml'].replaceAll('\n', '\r\n')}x-b: 😀\${NONE}\r\n`,
    )
    const shown = editor
      .diagnostics('compose.yaml')
      .map(({range}) => editor.show({uri: editor.uriOf('compose.yaml'), range}))
    expect(shown).toEqual(['compose.yaml:1 NOPE', 'compose.yaml:8 NONE'])
  })

  test('each workspace folder is checked by its own contract, until it is removed', async () => {
    const files = {'a/.env.example': 'A=\n', 'a/.env': 'B=1\n', 'b/.env.example': 'B=\n', 'b/.env': 'B=1\nB=2\n'}
    const editor = await open(files, {folders: ['a', 'b']})
    await expect.poll(() => codes(editor.diagnostics('b/.env'))).toEqual(['duplicate-key'])
    await expect
      .poll(() => codes(editor.diagnostics('a/.env')).sort())
      .toEqual(['missing-value', 'undeclared-variable'])
    const event = {added: [], removed: [{name: 'b', uri: editor.uriOf('b')}]}
    await editor.connection.sendNotification('workspace/didChangeWorkspaceFolders', {event})
    await expect.poll(() => editor.diagnostics('b/.env')).toEqual([])
  })

  test('source code has them if the project scans', async () => {
    const editor = await open({...FILES, 'envctl.yaml': `scan: ['*.js']\n${FILES['envctl.yaml']}`})
    expect(codes(await editor.type('main.js', `${FILES['main.js']}use(process.env.OTHER)\n`))).toEqual([
      'undeclared-variable',
    ])
  })
})

test('hover tells the declaration and the route, and no secret or local value', async () => {
  const editor = await open()
  const hover = async (...place) => (await editor.ask('hover', ...place))?.contents.value
  expect((await hover('main.js', 'LOG_|LEVEL')).split('\n\n')).toEqual([
    '**`LOG_LEVEL`**',
    'How much to log',
    'One of `debug`, `info` · Optional · Default `info`',
    '- `app` gets it from `compose.yaml:5`, which takes it from `.env:1`',
  ])
  expect(await hover('.env', 'API|_KEY')).toContain('Required · Secret')
  expect(await hover('.env', `${RANDOM.slice(0, 4)}|`)).toBeUndefined()
})

test.each([
  ['compose.yaml', compose('user: ${|'), ['LOG_LEVEL', 'API_KEY']],
  ['compose.yaml', compose('environment:', '  - LO|'), ['LOG_LEVEL', 'API_KEY']],
  ['compose.yaml', compose('environment:', '  LOG_LEVEL: |'), ['debug', 'info']],
  ['compose.yaml', compose('user: ${LOG_LEVEL:-|}'), ['debug', 'info']],
  ['compose.yaml', compose('us|'), []],
  ['.env', 'API_KEY=x\nL|', ['LOG_LEVEL']],
  ['.env', 'LOG_LEVEL=|', ['debug', 'info']],
  ['Dockerfile', 'FROM x\nARG |', ['LOG_LEVEL', 'API_KEY']],
  ['main.js', 'process.env.|', ['LOG_LEVEL', 'API_KEY']],
  ['Dockerfile', 'FROM x\nENV OWN="a b" \\\n  LO|', ['LOG_LEVEL', 'API_KEY', 'OWN']],
  ['compose.yaml', compose('environment: {A: b, LO|}'), ['LOG_LEVEL', 'API_KEY']],
  ['main.js', 'const {A, |} = process.env', ['LOG_LEVEL', 'API_KEY']],
  ['main.js', 'other.|', []],
  ['main.py', 'os.environ.get("|', ['LOG_LEVEL', 'API_KEY']],
  ['envctl.yaml', 'env:\n  - name: A\n    sens|', expect.arrayContaining(['sensitive', 'dev_default'])],
  ['envctl.yaml', 'env:\n- {name: A, |', expect.arrayContaining(['required'])],
  ['envctl.yaml', 'env:\n  - name: A\n    scope: |', ['runtime', 'build', 'host']],
  ['envctl.yaml', 'services:\n  web:\n    |', expect.arrayContaining(['uses', 'gets'])],
  ['envctl.yaml', 'gen|', expect.arrayContaining(['generate', 'env'])],
])('completion in %s at %j', async (name, marked, expected) => {
  const editor = await open()
  await editor.type(name, marked.replace('|', ''))
  expect((await editor.ask('completion', name, marked)).map(({label}) => label)).toEqual(expected)
})

test('no piece of a value is taken for a name, and no slip is offered', async () => {
  const editor = await open({
    '.env.example': 'A=\n',
    '.env': 'A=pa$tail$UPPER\n# OLD=1\n',
    'compose.yaml': compose('user: ${SLIP}${A}', 'environment:', '  U: db://me:${WORD:-tiger42x}@h', '  P: pa$rest'),
  })
  const labels = async (...place) => (await editor.ask('completion', ...place)).map(({label}) => label).sort()
  expect(await labels('compose.yaml', '${|A}')).toEqual(['A', 'P', 'U'])
  expect(await labels('.env.example', '\n|')).toEqual(['P', 'SLIP', 'U', 'WORD'])
  expect(await editor.ask('hover', '.env', 'ta|il')).toBeNull()
  expect((await editor.ask('hover', 'compose.yaml', 'WO|RD')).contents.value).toContain('Has a default')
})

test('definition and references reach across all kinds of file', async () => {
  const editor = await open()
  expect((await editor.ask('definition', 'main.js', 'LOG_|LEVEL')).map(editor.show)).toEqual([
    'envctl.yaml:2 LOG_LEVEL',
  ])
  const places = await editor.ask('references', 'Dockerfile', '$LOG|', {context: {includeDeclaration: false}})
  expect(places.map(editor.show).sort()).toEqual(
    ['.env.example:1', '.env:1', 'Dockerfile:2', 'Dockerfile:3', 'compose.yaml:5', 'compose.yaml:5', 'main.js:1'].map(
      (place) => `${place} LOG_LEVEL`,
    ),
  )
})

test('rename gives what the command writes, unsaved text included, and refuses a name that is taken', async () => {
  const editor = await open()
  const unsaved = {'main.js': `// 😀\r\n${FILES['main.js']}`}
  await editor.type('main.js', unsaved['main.js'])
  const twin = project({...FILES, ...unsaved})
  twin.envctl('rename API_KEY API_SECRET')
  const edited = editor.edited(await editor.ask('rename', '.env', 'API|_KEY', {newName: 'API_SECRET'}))
  expect({...FILES, ...edited}).toEqual(Object.fromEntries(Object.keys(FILES).map((name) => [name, twin.read(name)])))
  await expect(editor.ask('rename', '.env', 'API|_KEY', {newName: 'LOG_LEVEL'})).rejects.toThrow(/is taken/)
})
