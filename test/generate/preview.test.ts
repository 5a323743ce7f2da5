import {expect, test} from 'vitest'

import {openProject} from '../../src/contract/open'
import {previewOf} from '../../src/edit/preview'
import {textFile} from '../../src/formats/text'
import {compose, manifest, project} from '../support/project'

const SECRET = ['plum', '7', 'tart', '42'].join('')

test.each(['\n', '\r\n'])('git applies the diff of a dry run, with line ends %j', (end) => {
  const before = compose('environment:', '  - MODE=fast').trimEnd().replaceAll('\n', end)
  const outputs = 'generate: [{target: compose, into: compose.yaml}, {target: example, out: .env.example}]\n'
  const folder = project({'envctl.yaml': `id: app\n${outputs}${manifest('PORT, default: 80')}`, 'compose.yaml': before})
  const {stdout, status} = folder.envctl('generate --dry-run')
  expect([status, folder.read('compose.yaml')]).toEqual([0, before])
  expect(folder.exec('git', ['apply', '--whitespace=nowarn'], {input: stdout}).status).toBe(0)
  expect(folder.envctl('generate --check').status).toBe(0)
})

test.each([
  ['.env', `PLAIN=${SECRET}\n`],
  ['.env', `PLAIN="one\n${SECRET}=x\n"\n`],
  ['.env', `# was ${SECRET}\n`],
  ['deploy/vars.txt', `PLAIN=${SECRET}\n`],
  ['.env.example', `PIN=${SECRET}\n`],
  ['compose.yaml', compose('environment:', `  - PIN=a ${SECRET}`)],
  ['compose.yaml', compose('environment:', '  PIN: |', '    one', `    ${SECRET}`)],
  ['compose.yaml', compose('environment:', `  OTHER: \${PIN:-${SECRET}}`)],
  ['compose.yaml', compose('environment:', `  URL: postgres://app:${SECRET}@db/app`)],
  ['compose.yaml', compose(`command: [--password, ${SECRET}]`)],
  ['manifests/a.yaml', `env:\n  - name: DB_PASSWORD\n    default: ${SECRET}\n`],
  ['Dockerfile', `FROM x\nENV PIN ${SECRET}\n`],
  ['Dockerfile', `FROM x\nENV A=b \\\n  PIN="a ${SECRET}"\n`],
  ['app.js', `const pin = process.env.PIN ?? '${SECRET}'\n`],
  ['app.py', `PIN = """\n${SECRET}\n"""\n`],
])('masks a secret in %s: %#', (name, text) => {
  const folder = project({'envctl.yaml': manifest('PIN, sensitive: true')})
  const file = (content) => textFile(folder.path(name), content)
  const changes = [
    {before: undefined, after: file(text)},
    {before: file(text), after: file(`${text}# more\n`)},
  ]
  const diff = previewOf(changes, openProject(folder.dir))
  expect(diff).toContain('********')
  expect(diff).not.toContain(SECRET)
})
