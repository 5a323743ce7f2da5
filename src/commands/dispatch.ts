import {stripVTControlCharacters} from 'node:util'

import {version} from '../../package.json'
import {Refusal} from '../refusal'
import {didYouMean} from '../wording'
import {EXIT, type Commands} from './command'
import {loadOclif, readInput, splitAtDashes} from './input'
import {print, printError, tell} from './terminal'

/** Runs a command line, and resolves to its exit status. */
export async function runCommandLine(argv: readonly string[], commands: Commands): Promise<number> {
  try {
    return await dispatch(argv, commands)
  } catch (error) {
    tell(`envctl: ${explanationOf(error, argv[0] ?? '')}`)
    return EXIT.failed
  }
}

async function dispatch([name = '--help', ...rest]: readonly string[], commands: Commands): Promise<number> {
  if (name === '--version' || name === '-v') {
    print(`envctl ${version}\n`)
    return EXIT.clean
  }
  if (name === 'help' && rest[0] !== undefined) return dispatch([rest[0], '--help'], commands)
  if (name === '--help' || name === '-h' || name === 'help') {
    print(await (await loadOclif()).rootHelp(commands))
    return EXIT.clean
  }
  const command = await commands.get(name)?.()
  if (!command)
    throw new Refusal(`There is no command "${name}". ${didYouMean(name, commands.keys())}envctl --help lists them.`)

  const [own] = splitAtDashes(rest)
  if (own.includes('--help') || own.includes('-h')) {
    print(await (await loadOclif()).commandHelp(name, command))
    return EXIT.clean
  }
  return command.run(await readInput(command, rest))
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
