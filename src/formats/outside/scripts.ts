// The names that a shell script, a Makefile, a justfile, a Taskfile or package.json sets for Compose.
import {basename} from '../../paths'
import {linesOf} from '../text'
import {entriesBelow, isName, outlineOf, wordsIn, type Word} from './outline'

export type ScriptKind = 'shell' | 'make' | 'just' | 'task' | 'package'

const KINDS: readonly [ScriptKind, RegExp][] = [
  ['make', /^(?:GNUm|[Mm])akefile$|\.mk$/],
  ['just', /^\.?[Jj]ustfile$|\.just$/],
  ['task', /^[Tt]askfile[\w.]*\.ya?ml$/],
  ['package', /^package\.json$/],
  ['shell', /\.(?:ba|z)?sh$/],
]

/** Compose by its name, or by a variable that holds the command. */
const CALL =
  /(?:docker|podman)[ -]compose(?![\w./-])|\$[({]?(?:\w{0,20}_)?(?:COMPOSE|compose|DC|dc)(?:_(?:CMD|COMMAND|BIN|cmd))?\b|\{\{ ?\.?\w{0,20}compose ?\}\}/
const ASSIGNMENT = /(?<![^\s;&|("'@])([A-Za-z_]\w*)\+?=(?!=)/g
const DEFINITION = /^(?:export +|override +)?([A-Za-z_]\w*)[ \t]*[:?+!]{0,2}=/gm
const LOOP_OR_INPUT = /\b(?:for|read(?: -\w+){0,4}) ([A-Za-z_]\w*)/g
const EXPORT = /(?<![^\s;&|("'@])(?:export|declare -x)[ \t]+([^;&|\n]*)/g
/** A name, and the value that follows it. */
const EXPORTED = /([A-Za-z_]\w*)(?:=(?:"[^"]*"|'[^']*'|\$\([^)]*\)|[^\s"'])*)?(?:[ \t]+|$|(?=["']|[:?+]=))|[^]+/g
const PRINTED = /\b(?:echo|printf)(?: -\w+)? +["']?(?:\\n)?([A-Za-z_]\w*)(?:=|<<)/g
const EXPORTS_ALL = /^(?:export[ \t]*\r?$|\.EXPORT_ALL_VARIABLES|set export|[ \t]*set -(?:\w*a|o allexport))/m
const DOTENV = /(?<![\w.])\.env(?![\w.])|\$\{?(?:ENV_FILE|env_file)\b/

export function scriptKindOf(path: string): ScriptKind | undefined {
  const name = basename(path)
  return KINDS.find(([, pattern]) => pattern.test(name))?.[0]
}

/** The commands of a script, each with its continuation lines. */
function commandsIn({text, start}: Word): Word[] {
  const commands: Word[] = []
  let from = 0
  for (const line of linesOf(text)) {
    if (line.text.endsWith('\\') && line.end < text.length - 1) continue
    const command = text.slice(from, line.start + line.text.length)
    if (!command.trimStart().startsWith('#')) commands.push({text: command, start: start + from, end: start + line.end})
    from = line.end + 1
  }
  return commands
}

export function referencesInScript(script: Word): Word[] {
  return wordsIn(script, /\$(?:\{[#!]?)?([A-Za-z_]\w*)(?!\w|(?<=\$env):)/g)
}

export function assignmentsIn(script: Word): Word[] {
  return [...wordsIn(script, ASSIGNMENT), ...wordsIn(script, LOOP_OR_INPUT)]
}

export function exportsIn(script: Word): Word[] {
  if (!/export|declare/.test(script.text)) return []
  return commandsIn(script)
    .filter(({text}) => !/^\s*@?(?:echo|printf)\b/.test(text))
    .flatMap((command) => wordsIn(command, EXPORT))
    .flatMap(({text, start}) =>
      [...text.matchAll(EXPORTED)].flatMap(({1: name, index}) =>
        name ? {text: name, start: start + index, end: start + index + name.length} : [],
      ),
    )
}

/** What `echo`, a group of them, or a here-document writes into a file. */
export function writtenNames(script: Word, target: RegExp): Word[] {
  if (!target.test(script.text) || !/>|\btee\b/.test(script.text)) return []
  const names: Word[] = []
  let group: Word[] = []
  let endMark: string | undefined
  for (const command of commandsIn(script)) {
    const text = command.text.trim()
    const redirect = text.search(/(?<![\d>])>|\btee\b/)
    const writes = redirect >= 0 && target.test(text.slice(redirect))
    if (text === endMark) endMark = undefined
    else if (endMark) names.push(...wordsIn(command, /^\s*([A-Za-z_]\w*)=/g))
    else if (text === '{') group = []
    else if (!writes) group.push(...wordsIn(command, PRINTED))
    else {
      names.push(...(text.startsWith('}') ? group.splice(0) : wordsIn(command, PRINTED)))
      endMark = /\bcat\b/.test(text) ? /<<-? ?["']?(\w+)/.exec(text)?.[1] : undefined
    }
  }
  return names
}

export interface ComposeSettings {
  readonly callsCompose: boolean
  readonly names: readonly Word[]
}

export function composeSettingsIn(text: string, kind: ScriptKind): ComposeSettings {
  const script = {text, start: 0, end: text.length}
  const calls =
    /compose|dc\b/i.test(text) && CALL.test(text) ? commandsIn(script).filter((command) => CALL.test(command.text)) : []
  const written = writtenNames(script, DOTENV)
  const last = calls.at(-1)
  if (!last) return {callsCompose: false, names: written}
  const exported = [
    ...exportsIn(script),
    ...(EXPORTS_ALL.test(text) ? wordsIn(script, DEFINITION) : []),
    ...(kind === 'task' ? taskNames(text) : []),
  ]
  // In a script with no functions, what comes after the last call is too late.
  const isInOrder = kind === 'shell' && !/\(\)\s*\{|^function /m.test(text)
  const inTime = exported.filter(({start}) => !isInOrder || start < last.end)
  return {callsCompose: true, names: [...inTime, ...calls.flatMap(prefixesOf), ...written]}
}

/** `A=1 docker compose up`, but not `A=$(docker compose ps)` or `A="docker compose"`. */
function prefixesOf({text, start}: Word): Word[] {
  const call = text.search(CALL)
  const before = text.slice(0, call)
  const from = Math.max(before.lastIndexOf('&&'), before.lastIndexOf(';'), 0)
  const names = wordsIn({text: before.slice(from), start: start + from}, ASSIGNMENT)
  return names.filter(({end}) => !/^=(?:["'`]|"?\$+\()?$/.test(before.slice(end - start)))
}

function taskNames(text: string): Word[] {
  return outlineOf(text)
    .flatMap((document) => entriesBelow(document))
    .filter(([{key}, parent]) => parent.key.text === 'env' && isName(key))
    .map(([{key}]) => key)
}

/** Where a script reads its own variables, and where it gives them values. */
export function ownUsesIn(text: string, kind: ScriptKind): {reads: Word[]; locals: Word[]} {
  const script = {text, start: 0, end: text.length}
  const isBuildFile = kind === 'make' || kind === 'just'
  const inBrackets = isBuildFile ? wordsIn(script, /(?:\$\(|\{\{ ?|\bifn?def )([A-Za-z_]\w*)/g) : []
  return {
    reads: [...referencesInScript(script), ...inBrackets],
    locals: [...assignmentsIn(script), ...(isBuildFile ? wordsIn(script, DEFINITION) : [])],
  }
}
