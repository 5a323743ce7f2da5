import {spawn} from 'node:child_process'
import {constants} from 'node:os'

import type {Finding} from '../api'
import {prepareLaunch} from '../local/launch'
import {Refusal} from '../refusal'
import {findingsText} from '../report/text'
import {count} from '../wording'
import {errorCode} from '../workspace/disk'
import {defineCommand, EXIT, repeatable} from './command'
import {isForeground, printError, tell, wantsColour, widthOf} from './terminal'

const SIGNALS: readonly NodeJS.Signals[] = [
  'SIGINT',
  'SIGQUIT',
  'SIGTERM',
  'SIGHUP',
  'SIGUSR1',
  'SIGUSR2',
  'SIGALRM',
  'SIGWINCH',
]

export const run = defineCommand({
  summary: 'Check the values, fill in defaults, and run a command',
  description:
    "Loads the local env files under the shell's variables. If anything is wrong, it names all of it, starts nothing and exits 1. Otherwise it runs the command with no shell in between, and exits as that does.",
  usage: 'run [FLAGS] -- COMMAND...',
  takesOperands: true,
  takesCommand: true,
  flags: {
    'env-file': repeatable('Load exactly this file (repeatable; the later wins)', 'FILE', 'E'),
    service: {type: 'option', description: "Use this service's part of the contract", helpValue: 'NAME'},
    environment: {
      type: 'option',
      description: 'Also load .env.NAME, and demand what that environment requires',
      helpValue: 'NAME',
    },
  },

  async run({flags, operands, commandLine}) {
    const [command, ...args] = commandLine
    if (!command || operands.length > 0) throw new Refusal('Put the command after --, as in: envctl run -- npm start')

    const {env, errors, warnings} = prepareLaunch({
      ...flags,
      shell: process.env,
      envFiles: flags['env-file'] ?? [],
    })
    if (warnings.length > 0) await printFindings(warnings)
    if (errors.length === 0) return supervise(command, args, env)
    await printFindings(errors)
    tell(`${count(errors.length, 'error')}, so ${command} was not started.`)
    return EXIT.found
  },
})

async function printFindings(findings: readonly Finding[]): Promise<void> {
  const colour = wantsColour('stderr')
  const width = widthOf('stderr')
  if (width === undefined) printError(findingsText(findings, colour))
  else printError((await import('../report/screen')).screenFindings(findings, {colour, width}))
}

/** Resolves to the command's status, in a shell's terms: 127 if it is not found, 128 + n if signal n ends it. */
function supervise(command: string, args: readonly string[], env: NodeJS.ProcessEnv): Promise<number> {
  return new Promise((resolve) => {
    const failed = (error: unknown): void => {
      const code = errorCode(error)
      const causes: Record<string, string> = {
        ENOENT: 'command not found',
        EACCES: 'it is not executable',
        E2BIG: 'a value is too long for the system',
      }
      tell(`envctl: Cannot run ${command}: ${causes[code] ?? code}.`)
      resolve(code === 'ENOENT' ? 127 : 126)
    }
    let child: ReturnType<typeof spawn> | undefined
    for (const signal of SIGNALS) {
      process.on(signal, () => {
        // A terminal sends Ctrl-C and Ctrl-\ to the command too, and many take a second one as "stop at once".
        if (!((signal === 'SIGINT' || signal === 'SIGQUIT') && isForeground())) child?.kill(signal)
      })
    }
    try {
      child = spawn(command, args, {env, stdio: 'inherit'})
      child.on('error', failed)
      child.on('exit', (status, signal) => resolve(status ?? 128 + (signal ? constants.signals[signal] : 0)))
    } catch (error) {
      failed(error)
    }
  })
}
