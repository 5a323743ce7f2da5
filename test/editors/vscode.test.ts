import {expect, test} from 'vitest'

import extension from '../../editors/vscode/package.json'
import {serverFor} from '../../editors/vscode/src/server'
import {project} from '../support/project'

test("the project's own envctl goes before the one on the PATH", () => {
  const folder = project({'node_modules/envctl/bin/run.js': '', 'app/x': ''})
  const global = project({envctl: ''})
  const env = {PATH: `.:${global.dir}`}
  expect(serverFor(folder.path('app'), env).args).toEqual(['--', folder.path('node_modules/envctl/bin/run.js'), 'lsp'])
  expect(serverFor(project({envctl: ''}).dir, env)).toEqual({command: global.path('envctl'), args: ['lsp']})
  expect(serverFor(project().dir, {})).toBeUndefined()
})

test('it stays off in a workspace that is not trusted', () => {
  expect(extension.capabilities.untrustedWorkspaces.supported).toBe(false)
})
