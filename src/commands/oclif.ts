// All that envctl asks of oclif: to parse flags, and to write help. Load it with `loadOclif`.
import {stripVTControlCharacters} from 'node:util'

import {Config} from '@oclif/core/config'
import * as Flags from '@oclif/core/flags'
import {CommandHelp, Help} from '@oclif/core/help'
import type {FlagInput, Logger} from '@oclif/core/interfaces'
import {setLogger} from '@oclif/core/logger'
import {parse} from '@oclif/core/parser'

import {description as purpose, name as bin, version} from '../../package.json'
import {fold, WIDTH} from '../report/columns'
import type {Command, Flag, Input} from './command'

const helpOptions = (width = WIDTH) =>
  ({maxWidth: Math.min(width, WIDTH), stripAnsi: true, flagSortOrder: 'none'}) as const

const ignore = (): void => undefined
/** With DEBUG=* in the shell, oclif's own logger prints the command line, and with it the values given to -e. */
const logger: Logger = {
  namespace: bin,
  child: () => logger,
  debug: ignore,
  error: ignore,
  info: ignore,
  trace: ignore,
  warn: ignore,
}
setLogger({root: __dirname, logger})

export async function parseArguments(command: Command, argv: readonly string[]): Promise<Omit<Input, 'commandLine'>> {
  const parsed = await parse([...argv], {flags: flagsOf(command), strict: !command.takesOperands})
  return {flags: parsed.flags, operands: parsed.argv as string[]}
}

export async function rootHelp(commands: ReadonlyMap<string, () => Promise<Command>>, width?: number): Promise<string> {
  const rows = await Promise.all([...commands].map(async ([name, load]) => [name, (await load()).summary]))
  const formatter = new Help(await loadConfig(), helpOptions(width))
  const sections = [
    `envctl ${version}: ${purpose}`,
    formatter.section('USAGE', '$ envctl COMMAND [FLAGS]\n$ envctl COMMAND --help'),
    formatter.section('COMMANDS', formatter.renderList(rows, {indentation: 2, stripAnsi: true})),
  ]
  return plain(sections.join('\n\n'), width)
}

export async function commandHelp(id: string, command: Command, width?: number): Promise<string> {
  const {summary, usage, description = ''} = command
  // Choices that have a name, as the rule ids do, are too many to list.
  const flags = Object.entries(command.flags).map(([name, flag]) => [
    name,
    {...flag, name, ...('helpValue' in flag && {options: undefined})},
  ])
  const shown = {
    id,
    usage,
    description: `${summary}\n${description}`.trim(),
    flags: Object.fromEntries(flags),
    args: {},
    aliases: [],
    hiddenAliases: [],
    hidden: false,
  }
  const help = new CommandHelp(
    {...shown, load: () => Promise.reject(new Error('Help runs no command'))},
    await loadConfig(),
    helpOptions(width),
  )
  return plain(`${summary}\n\n${help.generate()}`, width)
}

function flagsOf({flags}: Command): FlagInput {
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, oclifFlag(flag)]))
}

function oclifFlag(flag: Flag): FlagInput[string] {
  if (flag.type === 'boolean') return Flags.boolean({char: flag.char})
  const {char, options} = flag
  return flag.multiple
    ? Flags.string({char, options, multiple: true, multipleNonGreedy: true})
    : Flags.string({char, options, default: flag.default})
}

function loadConfig(): Promise<Config> {
  // Without SHELL, oclif looks the user up, which throws in a container run with a bare user id.
  process.env.SHELL ||= 'sh'
  const pjson = {name: bin, version, oclif: {bin, topicSeparator: ' ' as const}}
  return Config.load({root: __dirname, pjson, logger, ignoreManifest: true, userPlugins: false, devPlugins: false})
}

/** oclif decides on colour by rules of its own, and help needs none. */
function plain(text: string, width = Infinity): string {
  return `${fold(stripVTControlCharacters(text), width)}\n`
}
