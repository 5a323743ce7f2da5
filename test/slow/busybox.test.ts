// Alpine's `env` and `sh` are BusyBox's, and its `env` has no -S.
import {readFileSync, symlinkSync} from 'node:fs'

import {expect, test} from 'vitest'

import {BIN, project} from '../support/project'

const VALUES = {values: 'A=1\nNODE_OPTIONS=--require=./absent.js\n'}
const LINE = ['run', '--env-file', 'values', '--', 'sh', '-c', 'echo "$A $1"; exit 7', 'sh', 'b  c']
const RAN = {status: 7, stdout: '1 b  c\n', stderr: ''}

/** A PATH with BusyBox's programs and Node alone. */
function alpinePath() {
  const folder = project()
  const busybox = folder.exec('sh', ['-c', 'command -v busybox']).stdout.trim()
  expect(folder.exec(busybox, ['--install', '-s', folder.dir]).status).toBe(0)
  symlinkSync(process.execPath, folder.path('node'))
  return folder.dir
}

test("BusyBox's env and sh start the command through a link, and Node leaves --env-file alone", () => {
  const env = {PATH: alpinePath()}
  const folder = project(VALUES)
  symlinkSync(BIN, folder.path('envctl'))
  // The kernel gives the rest of the first line to env as one argument.
  const [, argument] = /^#!\/usr\/bin\/env (.*)/.exec(readFileSync(BIN, 'utf8'))
  expect(folder.exec('env', [argument, './envctl', ...LINE], {env})).toMatchObject(RAN)
})
