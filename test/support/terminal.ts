import {spawnSync} from 'node:child_process'

import {BIN} from './project'

/** The `script` of macOS takes other flags. */
export const hasTerminal = /util-linux/.test(spawnSync('script', ['--version'], {encoding: 'utf8'}).stdout ?? '')

/** Runs envctl on a pseudo-terminal, and gives all that reached the screen. `line` is read by a shell. */
export function onTerminal(folder, line, {columns = 100, env = {NO_COLOR: '1'}, node = ''} = {}) {
  const command = `stty cols ${columns}; "$NODE" ${node} -- "$BIN" ${line}`
  const all = {TERM: 'xterm', NODE: process.execPath, BIN, ...env}
  const {status, stdout} = folder.exec('script', ['-qec', command, '/dev/null'], {env: all})
  return {status, screen: stdout.replaceAll('\r\n', '\n')}
}
