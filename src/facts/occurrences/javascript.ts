import {cached, groupBy} from '../../collections'
import {codeOf, type Code} from '../../formats/source/js/code'
import {strongest} from '../../formats/source/js/need'
import {callsOf, jsReadsIn, optionalNames, SIGNS, type JsRead} from '../../formats/source/js/reads'
import {PARSE_SIGNS} from '../../formats/source/js/schemas'
import {settingsIn} from '../../formats/source/js/settings'
import {wrappersIn, type Wrapper} from '../../formats/source/js/wrappers'
import {languageOf} from '../../formats/source/languages'
import {isMinified, isOwnCode} from '../../formats/source/paths'
import {spanIn, type TextFile} from '../../formats/text'
import type {Scanner} from '../scan/scanner'
import {schemaOccurrences} from './javascript-schemas'
import type {Occurrence} from './occurrence'

const escaped = (text: string): string => text.replace(/[$.(]/g, '\\$&')
/** These are many times quicker than the full pattern, and rule out most files. */
const ENV_WORD = /[eE]nv\b/
const NEST = /Config(?:Service|Module)/
const MAY_READ = new RegExp(
  [
    String.raw`(?:process|Bun|meta|Deno)\??\.env\b|\{ ?env ?\} (?:= |from .(?:node:)?)process`,
    ...[...SIGNS, ...PARSE_SIGNS].map(escaped),
  ].join('|'),
)
/** Code that a developer runs by hand, and the configuration of tools. */
const TOOLING =
  /(?:^|\/)(?:scripts?|tools?|tooling|seeds?|bench(?:marks?)?|examples?|\.\w+)\/|(?:^|\/)(?:seed[\w.-]*|[\w.-]+\.(?:config|bench))\.\w+$/

export function javascriptScanner(): Scanner {
  const files: TextFile[] = []
  const codes = new Map<TextFile, Code>()
  const codeIn = (file: TextFile): Code => cached(codes, file, () => codeOf(file.text))
  const readers: TextFile[] = []
  const tooling = new Set<TextFile>()
  const isTooling = (file: TextFile): boolean => tooling.has(file)
  return {
    takes: (path) => languageOf(path)?.isJavaScript === true && isOwnCode(path),
    find(file, path) {
      const {text} = file
      const hasWord = ENV_WORD.test(text)
      if (isMinified(text)) return []
      files.push(file)
      if (TOOLING.test(path)) tooling.add(file)
      const mayRead = hasWord ? MAY_READ.test(text) || isTooling(file) : NEST.test(text)
      if (!mayRead) return []
      readers.push(file)
      const code = codeIn(file)
      return [...readOccurrences(file, jsReadsIn(code), isTooling(file)), ...settingOccurrences(file, code)]
    },
    finish() {
      const wrappers = readers.flatMap((file) => wrappersIn(codeIn(file)).map((wrapper) => ({...wrapper, file})))
      const calls = [...groupBy(wrappers, ({name}) => name).values()].flatMap((namesakes) =>
        files.flatMap((file) => readOccurrences(file, wrapperCalls(file, namesakes, codeIn), isTooling(file))),
      )
      return [...calls, ...schemaOccurrences({files, readers, codeIn, isTooling})]
    },
  }
}

function readOccurrences(file: TextFile, reads: readonly JsRead[], isTooling: boolean): Occurrence[] {
  if (reads.length === 0) return []
  const optional = optionalNames(reads, /\.[cm]?tsx?$/.test(file.path))
  return reads.map((read) => ({
    kind: 'source-read',
    role: 'read',
    name: read.name,
    at: spanIn(file, read),
    hasDefault: isTooling || optional.has(read.name),
    shorthand: read.shorthand,
  }))
}

function settingOccurrences(file: TextFile, code: Code): Occurrence[] {
  return settingsIn(code, file.path).map((one) => {
    const common = {name: one.name, at: spanIn(file, one), shorthand: one.shorthand}
    return one.isPassedOn
      ? {...common, kind: 'source-read', role: 'read', hasDefault: true}
      : {...common, kind: 'outside-setting', role: 'set', setter: 'code'}
  })
}

/** A function counts in its own file, and where it is imported. A method with `env` in its name counts anywhere. */
function wrapperCalls(
  file: TextFile,
  namesakes: readonly (Wrapper & {readonly file: TextFile})[],
  codeIn: (file: TextFile) => Code,
): JsRead[] {
  const {name = '', isMethod = false} = namesakes[0] ?? {}
  const own = namesakes.filter((wrapper) => wrapper.file === file)
  const isTelling = /env/i.test(name)
  if ((own.length === 0 && isMethod && !isTelling) || !file.text.includes(name)) return []
  const isImported = (): boolean =>
    new RegExp(String.raw`\b${name}\b[\w\s,]{0,500}\}? (?:from |= require)`).test(file.text)
  if (own.length === 0 && !isMethod && !isImported()) return []
  const need = strongest((own.length > 0 ? own : namesakes).map((wrapper) => wrapper.need))
  const callee = isMethod && !isTelling ? `\\bthis\\.${name}` : `\\b${name}`
  return callsOf(codeIn(file), callee).map((call) =>
    call.need === 'optional' ? call : {...call, need: strongest([call.need, need, 'unknown'])},
  )
}
