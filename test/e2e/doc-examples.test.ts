import {expect, test} from 'vitest'

import {follow, page, section} from '../support/docs'
import {project} from '../support/project'

test.each(['How manifests combine', 'Services with an env_file'])('stacks.md, "%s", shows whole output', (heading) => {
  const steps = follow(project(), section('stacks.md', heading))
  expect(steps).not.toEqual([])
  for (const {shown, printed} of steps) expect(printed).toContain(shown)
})

test.each([
  [
    'files-and-secrets.md',
    section('files-and-secrets.md', 'What they are checked against'),
    ['missing-value PORT', 'undeclared-variable PORT'],
  ],
  ['images.md', page('images.md'), ['secret-in-image NPM_TOKEN', 'env-file-in-image null']],
])('the example of %s has the findings that it shows, and no other', (_, text, findings) => {
  const folder = project()
  follow(folder, text)
  expect(folder.findings().map(({rule, variable}) => `${rule} ${variable}`)).toEqual(findings)
})
