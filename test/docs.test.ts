import {existsSync, readdirSync, readFileSync} from 'node:fs'
import {dirname, join} from 'node:path'

import {expect, test} from 'vitest'

import schema from '../src/contract/manifest.schema.json'
import {RULE_IDS} from '../src/contract/rule-ids'
import {ruleMarkdown} from '../src/report/rule-docs'
import {RULES} from '../src/rules'
import {project, ROOT} from './support/project'
import {hasTerminal} from './support/terminal'

const read = (name) => readFileSync(join(ROOT, name), 'utf8')
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

test('docs/rules.md is what the rules say of themselves', async () => {
  await expect(ruleMarkdown(RULES)).toMatchFileSnapshot('../docs/rules.md')
})

test.runIf(hasTerminal)("the README's picture is the report of today: npm run picture draws it", () => {
  const {stdout} = project().exec(process.execPath, [join(ROOT, 'scripts/picture.mjs'), '--print'])
  expect(stdout).toBe(read('docs/report.svg'))
})

test('each id has its rule, and a test file of its name', () => {
  expect(RULES.map(({id}) => id)).toEqual(RULE_IDS)
  expect(readdirSync(join(ROOT, 'test/rules')).sort()).toEqual(RULE_IDS.map((id) => `${id}.test.ts`).sort())
})

test.each(['check', 'diff', 'generate', 'init', 'envfile', 'explain', 'run', 'add', 'rename', 'remove'])(
  'each flag of %s is documented',
  (name) => {
    const section = read('docs/commands.md')
      .split(/^## /m)
      .find((text) => text.split('\n')[0].split(/,? /).includes(name))
    const flags = project()
      .envctl(`${name} --help`)
      .stdout.match(/--[a-z-]+/g)
    expect(flags.filter((flag) => !section.includes(`\`${flag}`))).toEqual([])
  },
)

test('each key of a manifest is documented', () => {
  const keys = Object.keys({...schema.properties, ...schema.definitions.variable.properties})
  const text = read('docs/manifest.md') + read('docs/stacks.md')
  expect(keys.filter((key) => !text.includes(`\`${key}\``))).toEqual(['$schema'])
})

test('the manifests in the docs and the README generate, and then pass the check', () => {
  const blocks = [...read('docs/manifest.md').matchAll(/```yaml\n# (\S+)\n([^]*?)```/g)]
  const samples = [
    Object.fromEntries(blocks.map(([, name, text]) => [name, text])),
    {
      'envctl.yaml': /```yaml\n([^]*?)```/.exec(read('README.md'))[1],
      'compose.yaml': 'services:\n  api:\n    image: x\n',
    },
  ]
  for (const folder of samples.map((files) => project(files))) {
    expect(folder.envctl('generate').status).toBe(0)
    expect(folder.findings()).toEqual([])
  }
})

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, heading]) => {
    const target = path ? join(dirname(page), path) : page
    if (!existsSync(join(ROOT, target))) return true
    return heading && !new RegExp(`^#+ ${heading.replaceAll('-', '[ -]')}$`, 'im').test(read(target))
  })
  expect(broken.map(([link]) => link)).toEqual([])
})
