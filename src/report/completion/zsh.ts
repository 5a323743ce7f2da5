import {LIST_REFS, spellingsOf, type CompletedCommand, type CompletedFlag, type Values} from './table'

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`

/** It works when it is evaluated, and as a file `_envctl` on the `fpath`. */
export function zshScript(commands: readonly CompletedCommand[]): string {
  return `#compdef envctl
# envctl's completion for zsh. Load it after compinit with: eval "$(envctl completion zsh)"

_envctl_refs() {
  local -a refs=(HEAD \${(f)"$(${LIST_REFS})"})
  compadd "$@" -a refs
}

_envctl() {
  local -a subcommands=(
${commands.map(({name, summary}) => `    ${quoted(`${name}:${summary}`)}`).join('\n')}
  )
  if ((CURRENT == 2)); then
    if [[ $PREFIX == -* ]]; then compadd -- --help --version; else _describe command subcommands; fi
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${commands.map(branchOf).join('\n')}
  esac
}

if [[ $funcstack[1] == _envctl ]]; then _envctl "$@"; else compdef _envctl envctl; fi
`
}

const AFTER_DASHES = `    local dashes=$words[(i)--]
    if ((dashes < CURRENT)); then
      shift $dashes words
      ((CURRENT -= dashes))
      _normal
      return
    fi
`

function branchOf({name, flags, operands, takesCommand}: CompletedCommand): string {
  const specs = [...flags.flatMap(specsOf), ...(operands.length > 0 ? [`*:argument:${action(operands)}`] : [])]
  const call = specs.length > 0 ? ['_arguments', ...specs.map(quoted)].join(' \\\n      ') : ':'
  return `  ${name})\n${takesCommand ? AFTER_DASHES : ''}    ${call} ;;`
}

function specsOf(flag: CompletedFlag): string[] {
  const {name, description, repeats, values} = flag
  const about = `[${description.replace(/[\\[\]:]/g, '\\$&')}]`
  return spellingsOf(flag).map((spelling) => {
    const joint = spelling.startsWith('--') ? '=' : '+'
    return values ? `${repeats ? '*' : ''}${spelling}${joint}${about}:${name}:${action(values)}` : spelling + about
  })
}

function action(values: Values): string {
  if (typeof values !== 'string') return values.length > 0 ? `(${values.join(' ')})` : ' '
  return {files: '_files', folders: '_files -/', refs: '_envctl_refs'}[values]
}
