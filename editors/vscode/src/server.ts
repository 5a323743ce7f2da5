import {existsSync} from 'node:fs'
import {delimiter, dirname, isAbsolute, join} from 'node:path'

export interface ServerCommand {
  readonly command: string
  readonly args: string[]
  readonly env?: NodeJS.ProcessEnv
}

const SCRIPT = 'node_modules/envctl/bin/run.js'

/** The project's own envctl, so that the editor agrees with its hook and its CI; or else the one on the PATH. */
export function serverFor(folder: string, env: NodeJS.ProcessEnv): ServerCommand | undefined {
  const above = [folder]
  for (const place of above) if (dirname(place) !== place) above.push(dirname(place))
  const onPath = (env.PATH ?? '').split(delimiter).filter((place) => isAbsolute(place))
  // On Windows, npm keeps a global package beside its command, which is a .cmd file that needs a shell.
  const script = [...above, ...onPath].map((place) => join(place, SCRIPT)).find(existsSync)
  if (script) return {command: process.execPath, args: ['--', script, 'lsp'], env: {...env, ELECTRON_RUN_AS_NODE: '1'}}
  const command = onPath.map((place) => join(place, 'envctl')).find(existsSync)
  return command === undefined ? undefined : {command, args: ['lsp']}
}
