import {expect, test} from 'vitest'

import {discoverProjects} from '../../src/contract/projects'
import {factsOf} from '../../src/facts'
import {lineOf, textFile} from '../../src/formats/text'
import {openStore} from '../../src/workspace/store'
import {withFiles} from '../../src/workspace/views'
import {openWorkspace} from '../../src/workspace/workspace'
import {project} from '../support/project'

const FILES = {
  'envctl.yaml': 'id: web\nenv:\n  - name: PORT\n',
  '.env.example': '# PORT=1\n',
  '.env': 'PORT=2\nURL=:${PORT}\n',
  'compose.yaml': 'services:\n  web:\n    build: .\n    environment:\n      - PORT=${PORT:-3}\n',
  Dockerfile: 'FROM scratch\nENV PORT=4\nEXPOSE $PORT\n',
  'main.js': 'process.env.PORT\n',
}

function placesOf(name, root, unsaved = {}) {
  const laid = Object.entries(unsaved).map(([path, text]) => textFile(`${root}/${path}`, text))
  const store = openStore(withFiles(openWorkspace(root).workspace, laid))
  const {occurrences} = factsOf(store, discoverProjects(store)[0], {cwd: root, scan: true})
  return (occurrences.byName().get(name) ?? []).map(({at, role, receivers = []}) => {
    expect(at.file.text.slice(at.start, at.end)).toBe(name)
    const services = receivers.map(({service}) => service.name)
    return [`${at.file.path.slice(root.length + 1)}:${lineOf(at)}`, role, ...services].join(' ')
  })
}

test('the index has each place of a name, with its role and its service', () => {
  expect(placesOf('PORT', project(FILES).dir).sort()).toEqual([
    '.env.example:1 documented',
    '.env:1 set',
    '.env:2 read',
    'Dockerfile:2 set',
    'Dockerfile:3 read',
    'compose.yaml:5 passed web',
    'compose.yaml:5 read web',
    'envctl.yaml:3 declared',
    'main.js:1 read',
  ])
})

test('text that is laid over the disk counts as saved', () => {
  const unsaved = {'.env': 'HOST=a\n', 'deploy/.env.example': '\nHOST=\n'}
  expect(placesOf('HOST', project(FILES).dir, unsaved).sort()).toEqual(['.env:1 set', 'deploy/.env.example:2 declared'])
})
