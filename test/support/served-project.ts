import {expect, onTestFinished} from 'vitest'

import {startEditor} from './editor.mjs'
import {CLEAN_ENV, compose, manifest, project} from './project'
import {RANDOM} from './secrets'

export const FILES = {
  'envctl.yaml': manifest(
    'LOG_LEVEL, description: How much to log, default: info, enum: [debug, info]',
    'API_KEY, sensitive: true, required: true',
  ),
  '.env.example': 'LOG_LEVEL=info\nAPI_KEY=\n',
  '.env': `LOG_LEVEL=debug\nAPI_KEY=${RANDOM}\n`,
  'compose.yaml': compose('environment:', '  - LOG_LEVEL=${LOG_LEVEL:-info}', '  - API_KEY=${API_KEY:?}'),
  Dockerfile: 'FROM x\nARG LOG_LEVEL\nRUN echo $LOG_LEVEL\n',
  'main.js': 'start(process.env.LOG_LEVEL, process.env.API_KEY)\n',
}

/** The server must leave every file as it is, send no secret, and end cleanly. */
export async function open(files = FILES, options = {}) {
  const folder = project(files)
  const editor = await startEditor(folder.dir, {env: CLEAN_ENV, ...options})
  let written = folder.snapshot()
  onTestFinished(async () => {
    expect(await editor.quit()).toBe(0)
    expect(folder.snapshot()).toEqual(written)
    expect(editor.traffic()).not.toContain(RANDOM)
  })
  const onDisk = (change) => {
    change(folder)
    written = folder.snapshot()
  }
  return {...editor, folder, onDisk}
}

export const codes = (diagnostics) => diagnostics.map(({code}) => code)
