import {LIST_REFS, spellingsOf, type CompletedCommand, type Values} from './table'

/** It needs no bash-completion package, and nothing newer than the bash 3.2 of macOS. */
export function bashScript(commands: readonly CompletedCommand[]): string {
  return `# envctl's completion for bash. Load it with: eval "$(envctl completion bash)"

# A ref or a file may have any name, so none goes through compgen -W, which would expand it.
_envctl_offer() {
  local line
  while IFS= read -r line; do
    [[ $line == "$word"* ]] && COMPREPLY+=("$line")
  done
  return 0
}
_envctl_words() { _envctl_offer < <(printf '%s\\n' "$@"); }
_envctl_refs() {
  compopt -o filenames 2>/dev/null
  _envctl_offer < <(echo HEAD; ${LIST_REFS})
}
_envctl_paths() {
  local line
  compopt -o filenames 2>/dev/null
  while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen "$1" -- "$word")
}

_envctl() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} at
  COMPREPLY=()
  # bash splits --flag=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD == 1)); then
    if [[ $word == -* ]]; then _envctl_words --help --version; else _envctl_words ${commands.map(({name}) => name).join(' ')}; fi
    return
  fi
  case \${COMP_WORDS[1]} in
${commands.map(branchOf).join('\n')}
  esac
}
complete -F _envctl envctl
`
}

const AFTER_DASHES = `    for ((at = 2; at < COMP_CWORD; at++)); do
      [[ \${COMP_WORDS[at]} == -- ]] || continue
      if ((at + 1 == COMP_CWORD)); then _envctl_paths -c; else _envctl_paths -f; fi
      return
    done`

function branchOf({name, flags, operands, takesCommand}: CompletedCommand): string {
  const names = flags.map((flag) => `--${flag.name}`)
  return [
    `  ${name})`,
    ...(takesCommand ? [AFTER_DASHES] : []),
    '    case $before in',
    ...flags.flatMap((flag) => (flag.values ? `    ${spellingsOf(flag).join(' | ')}) ${offer(flag.values)} ;;` : [])),
    `    *) if [[ $word == -* ]]; then ${offer(names)}; else ${offer(operands)}; fi ;;`,
    '    esac ;;',
  ].join('\n')
}

function offer(values: Values): string {
  if (typeof values !== 'string') return values.length > 0 ? `_envctl_words ${values.join(' ')}` : ':'
  return {files: '_envctl_paths -f', folders: '_envctl_paths -d', refs: '_envctl_refs'}[values]
}
