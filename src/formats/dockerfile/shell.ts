// Splits shell text into simple commands. It refuses nothing: what it cannot follow stays text.
import {skip} from '../text'
import type {Word} from './words'

export interface ShellWord {
  /** A command substitution stands in it as a substitution with no name. */
  readonly value: Word
  readonly offset: number
  /** The commands of its `$(…)`. */
  readonly inner: readonly Command[]
}

export interface ShellHeredoc {
  readonly text: string
  readonly offset: number
  readonly expands: boolean
}

export interface Command {
  readonly words: ShellWord[]
  /** The files after `>` and `>>`. */
  readonly outputs: ShellWord[]
  /** What follows `<` and `<<<`. */
  readonly inputs: ShellWord[]
  readonly heredocs: ShellHeredoc[]
  /** The commands whose output it gets: through a pipe, or as the end of their group. */
  readonly from: readonly Command[]
}

const MAX_NESTING = 16
const REDIRECTION = /[\d&]?(?:<<<|<<-?|>>|>&|>\|?|<)/y
const REFERENCE = /\$(?:([A-Za-z_]\w*|[\d@*#?$!])|\{([^}\n]{0,512})\})/y
/** Words of the shell's own, after which a command starts. */
const OPENERS = ['if', 'then', 'else', 'elif', 'do', 'while', 'until', '!']

interface Cursor {
  readonly text: string
  at: number
  /** Heredocs whose text starts on the next line. */
  readonly pending: {readonly name: string; readonly expands: boolean; readonly command: Command}[]
}

export function readCommands(text: string): Command[] {
  return readList({text, at: 0, pending: []}, undefined, 0)
}

export function commandOf(words: ShellWord[] = [], from: readonly Command[] = []): Command {
  return {words, outputs: [], inputs: [], heredocs: [], from}
}

function readList(cursor: Cursor, stop: string | undefined, depth: number): Command[] {
  const {text} = cursor
  const commands = [commandOf()]
  const groups: number[] = []
  const start = (from?: readonly Command[]): number => commands.push(commandOf([], from))
  while ((cursor.at = skip(/(?:[^\S\n]|\\\r?\n)*(?:#.*)?/y, text, cursor.at)) < text.length) {
    const command = commands.at(-1) ?? commandOf()
    const char = text.charAt(cursor.at)
    const isBrace = command.words.length === 0 && /^(?:\{\s|\})/.test(text.slice(cursor.at, cursor.at + 2))
    const redirection = text.slice(cursor.at, skip(REDIRECTION, text, cursor.at))
    if (redirection) readRedirection(cursor, redirection, command, stop, depth)
    else if (!isBrace && !';&|()\n'.includes(char) && char !== stop) {
      const word = readWord(cursor, stop, depth)
      if (command.words.length > 0 || !OPENERS.some((one) => one === word.value[0])) command.words.push(word)
    } else {
      cursor.at++
      if (char === stop && groups.length === 0) break
      if (char === '\n') readHeredocs(cursor)
      if (char === '(' || char === '{') groups.push(start() - 1)
      else if (char === ')' || char === '}') start(commands.slice(groups.pop() ?? commands.length).slice(0, 256))
      else start(char === '|' && text[cursor.at] !== '|' && text[cursor.at - 2] !== '|' ? [command] : [])
    }
  }
  return commands.filter(({words, outputs}) => words.length + outputs.length > 0)
}

function readRedirection(
  cursor: Cursor,
  sign: string,
  command: Command,
  stop: string | undefined,
  depth: number,
): void {
  cursor.at = skip(/[ \t]*/y, cursor.text, cursor.at + sign.length)
  const word = readWord(cursor, stop, depth)
  if (/^\d?<<-?$/.test(sign)) {
    const typed = cursor.text.slice(word.offset, cursor.at)
    cursor.pending.push({name: typed.replace(/["'\\]/g, ''), expands: !/["'\\]/.test(typed), command})
  } else if (sign.endsWith('<')) command.inputs.push(word)
  else if (!sign.startsWith('2') && !sign.endsWith('&')) command.outputs.push(word)
}

function readHeredocs(cursor: Cursor): void {
  const {text} = cursor
  for (const {name, expands, command} of cursor.pending.splice(0)) {
    const offset = cursor.at
    let end = offset
    while (end < text.length && text.slice(end, (cursor.at = skip(/[^\n]*\n?/y, text, end))).trim() !== name)
      end = cursor.at
    command.heredocs.push({text: text.slice(offset, end), offset, expands})
  }
}

function readWord(cursor: Cursor, stop: string | undefined, depth: number, isText = false): ShellWord {
  const {text, at: offset} = cursor
  const parts: Word[number][] = []
  const inner: Command[] = []
  let literal = ''
  let inQuotes = isText
  while (
    cursor.at < text.length &&
    (inQuotes || !(/[\s;&|()<>]/.test(text.charAt(cursor.at)) || text[cursor.at] === stop))
  ) {
    const substitution = readSubstitution(cursor, inner, depth)
    if (substitution) {
      parts.push(literal, substitution)
      literal = ''
      continue
    }
    const char = text.charAt(cursor.at++)
    if (char === '"' && !isText) inQuotes = !inQuotes
    else if (char === "'" && !inQuotes) {
      literal += text.slice(cursor.at, (cursor.at = skip(/[^']*/y, text, cursor.at)))
      cursor.at++
    } else if (char === '\\' && (!inQuotes || '"$`\\\n'.includes(text.charAt(cursor.at))))
      literal += text.charAt(cursor.at++).replace('\n', '')
    else literal += char
  }
  return {value: [...parts, literal].filter((part) => part !== ''), offset, inner}
}

function readSubstitution(cursor: Cursor, inner: Command[], depth: number): Word[number] | undefined {
  const {text, at} = cursor
  const stop = text.startsWith('$(', at) ? ')' : text[at] === '`' ? '`' : undefined
  if (stop && depth < MAX_NESTING) {
    cursor.at += stop === ')' ? 2 : 1
    for (const command of readList(cursor, stop, depth + 1)) inner.push(command)
    return {name: '', modifier: '', argument: []}
  }
  if (text[at] !== '$') return undefined
  REFERENCE.lastIndex = at
  const [whole, bare, braced = ''] = REFERENCE.exec(text) ?? []
  if (!whole) return undefined
  cursor.at += whole.length
  const [, name = '_', modifier = '', argument] = /^(\w+)(?:(:?-)(.*))?/.exec(bare ?? braced) ?? []
  return {name, modifier, argument: argument ? [argument] : []}
}

/** The lines of a heredoc, each as one word. */
export function heredocLines({text, offset, expands}: ShellHeredoc): ShellWord[] {
  return [...text.matchAll(/.+/g)].map(({0: line, index}) => ({
    ...(expands ? readWord({text: line, at: 0, pending: []}, undefined, 0, true) : {value: [line], inner: []}),
    offset: offset + index,
  }))
}
