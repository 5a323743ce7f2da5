// Following a hint clears its finding, and raises none that asks to undo it.
import {expect, test} from 'vitest'

import {compose, manifest, project} from '../support/project'

const into = (path = 'compose.yaml') => `generate: [{target: compose, into: ${path}}]\n`

/** Runs the command that the first finding names. */
function follow(folder) {
  const [{hint}] = folder.findings()
  expect(folder.envctl(/envctl (generate(?: --\w+)?)/.exec(hint)[1]).status).toBe(0)
}

test('inputs that are to come by an env_file which the service lacks', () => {
  const folder = project({
    'envctl.yaml': `env_file: .env\ncompose: [deploy/compose.yaml]\n${into('deploy/compose.yaml')}${manifest('A')}`,
    'deploy/compose.yaml': compose(),
    '.env': 'A=1\n',
  })
  const [{hint}] = folder.findings()
  folder.write({'deploy/compose.yaml': compose(/env_file: \[.*\]/.exec(hint)[0])})
  expect(folder.findings()).toEqual([])
})

test.each(['OLD', 'OLD=${OLD:-1}'])('the entry %s of a variable that was deleted', (entry) => {
  const folder = project({
    'envctl.yaml': into() + manifest('A'),
    'compose.yaml': compose('environment:', '  - A', `  - ${entry}`),
  })
  expect(folder.envctl('generate').stderr).toMatch(/OLD.*--prune/)
  follow(folder)
  expect(folder.findings()).toEqual([])
})

test('a variable that one environment requires, in an entry that serves them all', () => {
  const folder = project({
    'envctl.yaml': into() + manifest('PIN, sensitive: true, required: [production]'),
    'compose.yaml': compose('environment:', '  - PIN=${PIN:-}'),
  })
  expect(folder.findings('--environment production').map(({rule}) => rule)).not.toContain('unguarded-reference')
})

test.each(['PIN=plum-tart', 'PIN=${PIN:-plum-tart}'])('a secret typed into a generated entry: %s', (entry) => {
  const folder = project({
    'envctl.yaml': into() + manifest('PIN, sensitive: true'),
    'compose.yaml': compose('environment:', `  - ${entry}`),
  })
  for (const {hint} of folder.findings()) expect(hint).toMatch(/in \.env.*generate --force/)
  follow(folder)
  expect(folder.findings()).toEqual([])
})
