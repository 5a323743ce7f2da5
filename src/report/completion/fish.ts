import {LIST_REFS, type CompletedCommand, type Values} from './table'

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`

export function fishScript(commands: readonly CompletedCommand[]): string {
  return `# envctl's completion for fish. Load it with: envctl completion fish | source

function __envctl_in
    set -l words (commandline -opc)
    test "$words[2]" = "$argv[1]"; and not contains -- -- $words
end

function __envctl_after_dashes
    set -l words (commandline -opc)
    test "$words[2]" = "$argv[1]"; and contains -- -- $words
end

function __envctl_command_line
    set -l words (commandline -opc)
    set -e words[1..(contains -i -- -- $words)]
    complete -C (string join -- ' ' (string escape -- $words) (commandline -ct))
end

function __envctl_refs
    echo HEAD
    ${LIST_REFS}
end

complete -c envctl -e
complete -c envctl -f
complete -c envctl -n __fish_use_subcommand -l help -d 'Show help'
complete -c envctl -n __fish_use_subcommand -l version -d 'Show the version'
${commands.flatMap(linesOf).join('\n')}
`
}

function linesOf({name, summary, flags, operands, takesCommand}: CompletedCommand): string[] {
  const within = `complete -c envctl -n '__envctl_in ${name}'`
  return [
    `complete -c envctl -n __fish_use_subcommand -a ${name} -d ${quoted(summary)}`,
    ...flags.map(({name: long, char, description, values}) =>
      [within, `-l ${long}`, char ? `-s ${char}` : [], values ? `-r ${offer(values)}` : [], `-d ${quoted(description)}`]
        .flat()
        .join(' '),
    ),
    ...(operands.length > 0 ? [`${within} ${offer(operands)}`] : []),
    ...(takesCommand ? [`complete -c envctl -n '__envctl_after_dashes ${name}' -a '(__envctl_command_line)'`] : []),
  ]
}

function offer(values: Values): string {
  if (typeof values !== 'string') return values.length > 0 ? `-f -a '${values.join(' ')}'` : '-f'
  return {files: '-F', folders: "-f -a '(__fish_complete_directories)'", refs: "-f -a '(__envctl_refs)'"}[values]
}
