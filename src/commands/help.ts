import {stripVTControlCharacters} from 'node:util'

import {CommandHelp, Help, type Command, type Config} from '@oclif/core'

import {description as purpose, version} from '../../package.json'
import {WIDTH} from '../report/columns'

export type Described = Pick<typeof Command, 'summary' | 'description' | 'usage' | 'flags'>

const OPTIONS = {maxWidth: WIDTH, stripAnsi: true, flagSortOrder: 'none'} as const

export async function rootHelp(
  commands: ReadonlyMap<string, () => Promise<Described>>,
  config: Config,
): Promise<string> {
  const rows = await Promise.all([...commands].map(async ([name, load]) => [name, (await load()).summary]))
  const formatter = new Help(config, OPTIONS)
  const sections = [
    `envctl ${version}: ${purpose}`,
    formatter.section('USAGE', '$ envctl COMMAND [FLAGS]\n$ envctl COMMAND --help'),
    formatter.section('COMMANDS', formatter.renderList(rows, {indentation: 2, stripAnsi: true})),
  ]
  return plain(sections.join('\n\n'))
}

export function commandHelp(id: string, command: Described, config: Config): string {
  const flags = Object.fromEntries(Object.entries(command.flags ?? {}).map(([name, flag]) => [name, {...flag, name}]))
  const {summary, usage, description} = command
  const shown = {
    id,
    usage,
    description: `${summary}\n${description ?? ''}`.trim(),
    flags,
    args: {},
    aliases: [],
  } as unknown as Command.Loadable
  return plain(`${summary}\n\n${new CommandHelp(shown, config, OPTIONS).generate()}`)
}

/** oclif decides on colour by rules of its own, and help needs none. */
function plain(text: string): string {
  return `${stripVTControlCharacters(text)}\n`
}
