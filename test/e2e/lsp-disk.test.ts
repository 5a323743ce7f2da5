import {mkdirSync, rmSync, symlinkSync} from 'node:fs'

import {expect, test} from 'vitest'

import {compose} from '../support/project'
import {codes, open} from '../support/served-project'

const LEAKY = 'FROM x\nENV DB_PASSWORD=hunter2\n'
const FILES = {'.env.example': 'A=\n', 'compose.yaml': compose('user: ${B}'), 'src/deep/main.c': ''}

const shown = (editor, name) => expect.poll(() => codes(editor.diagnostics(name)), {timeout: 5000})

test('files are noticed in any folder, be it new or made again', async () => {
  const editor = await open(FILES)
  await editor.type('compose.yaml')
  for (const name of ['src/deep/Dockerfile', 'new/deep/Dockerfile', 'new/deep/Dockerfile']) {
    editor.onDisk((folder) => mkdirSync(folder.path(name.replace('/Dockerfile', '')), {recursive: true}))
    await editor.type('compose.yaml')
    editor.onDisk((folder) => folder.write({[name]: LEAKY}))
    await shown(editor, name).toEqual(['secret-in-image'])
    editor.onDisk((folder) => rmSync(folder.path(name.split('/')[0]), {recursive: true}))
    await shown(editor, name).toEqual([])
  }
})

test('an open file follows its project, as a manifest comes and goes', async () => {
  const editor = await open({'a/.env.example': 'B=\n', 'a/compose.yaml': FILES['compose.yaml']})
  expect(await editor.type('a/compose.yaml')).toEqual([])
  editor.onDisk((folder) => folder.write({'a/envctl.yaml': 'env:\n  - {name: OTHER}\n'}))
  await shown(editor, 'a/compose.yaml').toContain('undeclared-variable')
  editor.onDisk((folder) => rmSync(folder.path('a/envctl.yaml')))
  await shown(editor, 'a/compose.yaml').toEqual([])
})

test('a file that the editor opens by another name keeps no diagnostics under the first', async () => {
  const editor = await open({'real/.env.example': 'A=\n', 'real/compose.yaml': FILES['compose.yaml']})
  await shown(editor, 'real/compose.yaml').toEqual(['undeclared-variable'])
  symlinkSync('real', editor.folder.path('link'))
  try {
    expect(codes(await editor.type('link/compose.yaml'))).toEqual(['undeclared-variable'])
    expect(editor.diagnostics('real/compose.yaml')).toEqual([])
  } finally {
    rmSync(editor.folder.path('link'))
  }
})
