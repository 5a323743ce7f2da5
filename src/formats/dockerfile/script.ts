// What an instruction runs or writes, in one shape: shell form, exec form, labels and heredocs all become commands.
import {jsonStrings, type Instruction} from './instructions'
import {commandOf, readCommands, type Command, type ShellWord} from './shell'
import {literalOfWord} from './words'

export interface Step {
  readonly command: Command
  /** Maps the offset of one of its words to one in the file. */
  readonly locate: (offset: number) => number
}

const RUNNERS = ['RUN', 'CMD', 'ENTRYPOINT', 'HEALTHCHECK']
const SHELL = /(?:^|\/)(?:ba|a|da|z)?sh$|^su$/
const SHELL_SCRIPT = /^#!.*\b(?:ba|a|da|z)?sh\b/

/** In the order in which they run, with the commands of `$(…)` and `sh -c` among them. */
export function stepsOf(instruction: Instruction): Step[] {
  const {keyword, rest, heredocs, operands} = instruction
  const plain = (text: string, offset: number): ShellWord => ({value: [text], offset, inner: []})
  if (keyword === 'COPY' || keyword === 'ADD') {
    const urls = operands.filter(({text}) => text.includes('://')).map(({text, start}) => plain(text, start))
    const target = operands.at(-1)?.text ?? ''
    const files = heredocs.map(({name, content, start, expands}) => ({
      ...commandOf([plain('cat', start)]),
      outputs: [plain(target.endsWith('/') ? target + name : target, start)],
      heredocs: [{text: content, offset: start, expands}],
    }))
    return [commandOf(urls), ...files].flatMap((command) => unfolded(command, (offset) => offset, 0))
  }
  if (keyword !== 'LABEL' && !RUNNERS.includes(keyword)) return []

  // The heredocs go back under their line, where a shell would find them.
  let text = rest.text.replace(/^CMD\s/i, '    ')
  const starts = heredocs.map(({name, content}) => {
    const start = text.length + 1
    text += `\n${content}${name}`
    return start
  })
  const locate = (offset: number): number => {
    const index = starts.findLastIndex((start) => start <= offset)
    const heredoc = heredocs[index]
    return heredoc ? heredoc.start + offset - (starts[index] ?? 0) : rest.locate(offset)
  }
  const [first] = heredocs
  if (first && /^<<\S+$/.test(rest.text)) return script(first.content, (offset) => first.start + offset, 0)
  const strings = jsonStrings(text.trimStart())
  if (!strings) return script(text, locate, 0)
  let from = 0
  const words = strings.map((one) => plain(one, (from = Math.max(from, text.indexOf(one.slice(0, 8), from)))))
  return unfolded(commandOf(words), locate, 0)
}

function script(text: string, locate: Step['locate'], depth: number): Step[] {
  return depth > 3 ? [] : readCommands(text).flatMap((command) => unfolded(command, locate, depth))
}

function unfolded(command: Command, locate: Step['locate'], depth: number): Step[] {
  const {words, heredocs} = command
  const texts = words.map(({value}) => literalOfWord(value) ?? '')
  const shell = texts.findIndex((text) => SHELL.test(text))
  const option = shell < 0 ? -1 : texts.findIndex((text, index) => index > shell && /^-[a-z]*c$/.test(text))
  const code = option < 0 ? undefined : words[option + 1]
  const typed = code?.value.map((part) => (typeof part === 'string' ? part : `\${${part.name || '_'}}`)).join('')
  const scripts = heredocs.filter(({text}) => shell === 0 || SHELL_SCRIPT.test(text))
  const own = {
    ...command,
    words: words.filter((word) => word !== code),
    heredocs: shell === 0 ? [] : heredocs,
  }
  return [
    ...words.flatMap(({inner}) => inner.flatMap((one) => unfolded(one, locate, depth))),
    {command: own, locate},
    ...(code && typed ? script(typed, (offset) => locate(code.offset + offset), depth + 1) : []),
    ...scripts.flatMap(({text, offset}) => script(text, (at) => locate(offset + at), depth + 1)),
  ]
}
