// A real Neovim, with the set-up that the docs give.
import {chmodSync, readFileSync} from 'node:fs'
import {join} from 'node:path'

import {expect, test} from 'vitest'

import {BIN, CLEAN_ENV, compose, manifest, project, ROOT} from '../support/project'

const SESSION = `
local seen = {}
local function ask(method, more)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  return select(2, next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 10000))).result
end
local function waitFor(count)
  vim.wait(20000, function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 and #vim.diagnostic.get(0) == count end)
end

vim.cmd.edit('compose.yaml')
waitFor(0)
vim.api.nvim_buf_set_lines(0, -1, -1, false, { '    user: 😀\${LOG_LEVL}' })
waitFor(1)
local found = vim.diagnostic.get(0)[1]
seen.diagnostic = { found.code, vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }

vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
local action = ask('codeAction', { range = found.user_data.lsp.range, context = { diagnostics = {} } })[1]
vim.lsp.util.apply_workspace_edit(action.edit, 'utf-16')
waitFor(0)
seen.left = #vim.diagnostic.get(0)
seen.hover = ask('hover').contents.value
seen.definition = vim.fs.basename(ask('definition')[1].uri)
vim.lsp.util.apply_workspace_edit(ask('rename', { newName = 'LEVEL' }), 'utf-16')
vim.cmd('silent wall')

vim.cmd.edit('.env.example')
waitFor(0)
seen.attached = #vim.lsp.get_clients({ bufnr = 0 })
io.stdout:write(vim.json.encode(seen))
`

test('Neovim shows a finding, mends it, and renames the variable', {timeout: 120_000}, () => {
  const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/editors.md'), 'utf8'))
  const tools = project({
    'init.lua': setUp,
    'session.lua': SESSION,
    envctl: `#!/bin/sh\nexec "${process.execPath}" -- "${BIN}" "$@"\n`,
  })
  chmodSync(tools.path('envctl'), 0o755)
  const folder = project({
    'envctl.yaml': manifest('LOG_LEVEL, description: How much to log'),
    '.env.example': 'LOG_LEVEL=info\n',
    'compose.yaml': compose('environment: [LOG_LEVEL]'),
  })
  const args = [
    '--headless',
    '-i',
    'NONE',
    '-n',
    '-u',
    tools.path('init.lua'),
    '-c',
    `luafile ${tools.path('session.lua')}`,
    '-c',
    'qall!',
  ]
  const {stdout, stderr, error} = folder.exec('nvim', args, {
    env: {PATH: `${tools.dir}:${CLEAN_ENV.PATH}`},
    timeout: 100_000,
  })
  expect(stdout, error?.message ?? stderr).not.toBe('')
  expect(JSON.parse(stdout)).toEqual({
    diagnostic: ['undeclared-variable', 'LOG_LEVL'],
    left: 0,
    hover: expect.stringContaining('How much to log'),
    definition: 'envctl.yaml',
    attached: 1,
  })
  expect([folder.read('.env.example'), folder.read('compose.yaml')]).toEqual([
    'LEVEL=info\n',
    compose('environment: [LEVEL]', 'user: 😀${LEVEL}'),
  ])
})
