import {stripVTControlCharacters} from 'node:util'

import type {Config} from '@oclif/core'

import {version} from '../../package.json'
import {Refusal} from '../refusal'
import {didYouMean} from '../wording'
import {EXIT, type EnvctlCommand} from './base'
import type {Described} from './help'
import {print, printError, tell} from './terminal'

type CommandClass = Described & (new (argv: string[], config: Config) => EnvctlCommand)

/** Each is loaded when it is called, so that one command does not pay for the others. */
const COMMANDS = new Map<string, () => Promise<CommandClass>>([
  ['check', async () => (await import('./check')).Check],
  ['generate', async () => (await import('./generate')).Generate],
  ['init', async () => (await import('./init')).Init],
  ['envfile', async () => (await import('./envfile')).Envfile],
  ['explain', async () => (await import('./explain')).Explain],
  ['run', async () => (await import('./run')).Run],
  ['hook', async () => (await import('./hook')).Hook],
  ['rules', async () => (await import('./rules')).Rules],
])

/** All of its configuration that oclif's commands and help look at. */
const CONFIG = {bin: 'envctl', topicSeparator: ' ', pjson: {oclif: {}}} as Config

/** Runs a command line, and resolves to its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  try {
    return await dispatch(argv)
  } catch (error) {
    tell(`envctl: ${explanationOf(error, argv[0] ?? '')}`)
    return EXIT.failed
  }
}

async function dispatch([name = '--help', ...rest]: readonly string[]): Promise<number> {
  if (name === '--version' || name === '-v') {
    print(`envctl ${version}\n`)
    return EXIT.clean
  }
  if (name === 'help' && rest[0] !== undefined) return dispatch([rest[0], '--help'])
  if (name === '--help' || name === '-h' || name === 'help') {
    print(await (await import('./help')).rootHelp(COMMANDS, CONFIG))
    return EXIT.clean
  }
  const command = await COMMANDS.get(name)?.()
  if (!command)
    throw new Refusal(`There is no command "${name}". ${didYouMean(name, COMMANDS.keys())}envctl --help lists them.`)

  const own = rest.includes('--') ? rest.slice(0, rest.indexOf('--')) : rest
  if (own.includes('--help') || own.includes('-h')) {
    print((await import('./help')).commandHelp(name, command, CONFIG))
    return EXIT.clean
  }
  return new command(rest, CONFIG).run()
}

function explanationOf(error: unknown, command: string): string {
  if (error instanceof Refusal) return error.message
  if (!(error instanceof Error)) return 'An internal error stopped it.'
  if ('oclif' in error)
    return `${stripVTControlCharacters(error.message).replace('\nSee more help with --help', '')}\nSee envctl ${command} --help.`
  // Any other message may quote a file, and so a secret. The frames cannot.
  if (process.env.ENVCTL_DEBUG)
    printError(
      `${error.stack
        ?.split('\n')
        .filter((line) => /^ {4}at /.test(line))
        .join('\n')}\n`,
    )
  const kind = (error as NodeJS.ErrnoException).code ?? error.name
  return `An internal error (${kind}) stopped it. Please report this, with what ENVCTL_DEBUG=1 adds.`
}
