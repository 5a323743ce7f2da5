import {RULE_IDS} from '../contract/rule-ids'
import {TARGETS} from '../generate/targets'
import {Refusal} from '../refusal'
import {bashScript} from '../report/completion/bash'
import {fishScript} from '../report/completion/fish'
import type {CompletedCommand, CompletedFlag, Values} from '../report/completion/table'
import {zshScript} from '../report/completion/zsh'
import {defineCommand, EXIT, type Command, type Commands, type Flag} from './command'
import {nearest} from './mistakes'
import {print} from './terminal'

const SCRIPTS = new Map([
  ['bash', bashScript],
  ['zsh', zshScript],
  ['fish', fishScript],
])

/** What the words in capitals stand for, in a usage line or as a flag's `helpValue`. */
const PLACEHOLDERS: Readonly<Record<string, Values>> = {FILE: 'files', PATH: 'files', FOLDER: 'folders', REF: 'refs'}
const OPERANDS: Readonly<Record<string, Values>> = {
  ...PLACEHOLDERS,
  TARGET: TARGETS.map(({name}) => name),
  ID: RULE_IDS,
}
const HELP: Flag = {type: 'boolean', description: 'Show help', char: 'h'}

export function completion(commands: Commands): Command {
  return defineCommand({
    summary: "Print a shell's completion script",
    description: `For bash, put this in ~/.bashrc: eval "$(envctl completion bash)"
For zsh, put this in ~/.zshrc, after compinit: eval "$(envctl completion zsh)"
For fish, put this in config.fish: envctl completion fish | source`,
    usage: 'completion bash|zsh|fish',
    takesOperands: true,
    flags: {},

    async run({operands: [shell = '', extra]}) {
      const script = SCRIPTS.get(shell)
      if (!script || extra !== undefined)
        throw new Refusal(
          `completion takes one shell: bash, zsh or fish. ${script ? '' : nearest(shell, [...SCRIPTS.keys()])}`.trimEnd(),
        )
      const table = await Promise.all([...commands].map(async ([name, load]) => completed(name, await load())))
      const help = {name: 'help', summary: 'Show help', flags: [], operands: [...commands.keys()], takesCommand: false}
      print(script([...table, help]))
      return EXIT.clean
    },
  })
}

function completed(name: string, {summary, usage, flags, takesCommand}: Command): CompletedCommand {
  const words = [usage].flat().flatMap((line) => /^\S+ \[?([\w|]+)/.exec(line)?.[1]?.split('|') ?? [])
  return {
    name,
    summary,
    flags: Object.entries({...flags, help: HELP}).map(([own, flag]) => completedFlag(own, flag)),
    operands: OPERANDS[words[0] ?? ''] ?? words.filter((word) => /^[a-z]/.test(word)),
    takesCommand: takesCommand === true,
  }
}

function completedFlag(name: string, flag: Flag): CompletedFlag {
  const {char, description} = flag
  if (flag.type === 'boolean') return {name, char, description, repeats: false}
  const values = flag.options ?? PLACEHOLDERS[flag.helpValue ?? ''] ?? []
  return {name, char, description, repeats: flag.multiple === true, values}
}
