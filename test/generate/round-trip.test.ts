// Any default or description survives each target and is read back the same, or is refused by name.
import {parse as parseDotenv} from 'dotenv'
import fc from 'fast-check'
import ts from 'typescript'
import {expect, test} from 'vitest'

import {check, explain, generate} from '../../src'
import {awkwardText, runs} from '../support/arbitrary'
import {project} from '../support/project'

const folder = project()
const description = awkwardText.map((text) => `d${text}d`)

function property(assertion, mayRefuse = () => false) {
  return fc.assert(
    fc.asyncProperty(awkwardText, description, async (text, said) => {
      const variable = {name: 'SETTING', default: text, description: said, scope: ['runtime', 'build']}
      const yaml = JSON.stringify({env: [variable]}).replace(
        /[\x85\u2028]/g,
        (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
      )
      folder.write({
        'envctl.yaml': yaml,
        'compose.yaml': 'services: {app: {image: x}}',
        '.env.example': 'SETTING=\n',
        Dockerfile: 'FROM x\n',
      })
      const render = async (options) => (await generate({cwd: folder.dir, ...options})).outputs[0].text
      try {
        await assertion(render, text, said)
      } catch (error) {
        if (error.name !== 'Refusal' || !mayRefuse(text)) throw error
        expect(error.message).toContain('SETTING')
      }
    }),
    runs(100),
  )
}

const delivered = async (hostEnv) =>
  (await explain({cwd: folder.dir, hostEnv, reveal: true})).services.app.environment.SETTING.value

test.each([
  ['as a list', {style: 'list'}],
  ['as a map', {style: 'map'}],
  ['into a flow mapping', {into: 'compose.yaml'}],
])('compose, %s', (_, options) =>
  property(
    async (render, text) => {
      folder.write({'compose.yaml': await render({target: 'compose', ...options})})
      expect([await delivered({}), await delivered({SETTING: 'set'})]).toEqual([text, 'set'])
    },
    (text) => /[\n{}]/.test(text),
  ),
)

test('example', () =>
  property(
    async (render, text) => {
      const example = await render({target: 'example'})
      folder.write({'.env.example': example, 'compose.yaml': 'services: {app: {env_file: .env.example}}'})
      expect([parseDotenv(example), await delivered({}), (await check({cwd: folder.dir})).findings]).toEqual([
        {SETTING: text},
        text,
        [],
      ])
    },
    (text) => /['\\]/.test(text),
  ))

test('template', () =>
  property(async (render, _, said) => {
    const [, body] = (await render({target: 'template'})).split(/(?<=generate)\n\n/)
    const lines = said.split(/[\n\x85\u2028]/).map((line) => `# ${line}`.trimEnd())
    expect(body).toBe(`${lines.join('\n')}\nSETTING\n`)
  }))

test('dockerfile', () =>
  property(
    async (render, text) => {
      folder.write({
        Dockerfile: `FROM x\n${await render({target: 'dockerfile'})}`,
        'compose.yaml': 'services: {app: {build: .}}',
      })
      expect(await delivered({})).toBe(text)
    },
    (text) => text.includes('\n'),
  ))

/** What a GitHub-flavoured renderer shows for a cell of code spans, escapes and line breaks. */
function shown(cell) {
  const pieces = /(`+)(.+?)(?<!`)\1(?!`)|\\([!-/:-@[-`{-~])|<br>|<\/?code>/gs
  return cell.replaceAll('\\|', '|').replace(pieces, (whole, _, code, escaped) => {
    if (code !== undefined) return /^ .*[^ ].* $/s.test(code) ? code.slice(1, -1) : code
    return escaped ?? (whole === '<br>' ? '\n' : '')
  })
}

test('docs', () =>
  property(async (render, text, said) => {
    const cells = (await render({target: 'docs'}))
      .split('\n')
      .at(-2)
      .split(/(?<!\\)\|/)
    expect(cells).toHaveLength(7)
    expect([shown(cells[3].slice(1, -1)), shown(cells[5].slice(1, -1))]).toEqual([text || '(empty)', said])
  }))

test('types', () =>
  property(async (render, text) => {
    const source = await render({target: 'types'})
    const {statements, parseDiagnostics} = ts.createSourceFile('env.d.ts', source, ts.ScriptTarget.Latest)
    const {members} = statements[0].body.statements[0].body.statements[0]
    expect([parseDiagnostics, members.map(({name}) => name.text)]).toEqual([[], ['SETTING']])
    expect(JSON.parse(/@default (".*")$/m.exec(source)[1])).toBe(text)
  }))

test('types gives an enum as a union, and marks what may be absent', async () => {
  const {outputs} = await generate({
    cwd: project({'envctl.yaml': 'env: [{name: A, enum: [a, 010], required: true}, {name: B}]'}).dir,
    target: 'types',
  })
  expect(outputs[0].text).toMatch(/ A: "a" \| "010"\n +B\?: string\n/)
})
