// What may be typed at a place. The line is half written, so its text tells the place, and no parser.
import type {CompletionItem} from 'vscode-languageserver'

import {inputsNamed, isSecretName} from '../contract/contract'
import {PROJECT_FILE} from '../contract/manifest'
import {declaredFor, type Facts} from '../facts/facts'
import type {Occurrence} from '../facts/occurrences/occurrence'
import {printableName} from '../formats/shapes/names'
import {languageOf} from '../formats/source/languages'
import {lineStart, type TextFile} from '../formats/text'
import {ITEM, keysAbove} from '../formats/yaml/outline'
import {basename} from '../paths'
import {isEnvKind, kindOf} from '../workspace/kinds'
import type {Choice} from './choice'
import type {Documents} from './documents'
import {summaryOf} from './hover'
import {manifestChoices} from './manifest-completion'

const KINDS = {variable: 6, value: 20, key: 10} as const

const IN_REFERENCE = /(?<!\$)(?:\$\$)*\$\{?\w*$/
const AS_FALLBACK = /\$\{(\w+):?-["']?[\w.-]*$/
const ENV_KEY = /^\s*(?:export\s+)?\w*$/
const ENTRY_KEY = /^\s*(?:-\s+)?["']?\w*$/
const ENTRY_VALUE = /^\s*(?:-\s+|export\s+|(?:ENV|ARG)\s+)?["']?(\w+)(?:=|:\s+)["']?[\w.-]*$/
const DOCKERFILE_KEY = /^\s*(?:ENV|ARG)\s+(?:\S+=\S*\s+)*\w*$/i
/** What stands before a name that code reads. */
const READS = [
  /\benv\??\.\w*$/,
  /\b(?:env|environ|ENV|_ENV|_SERVER)(?:\?\.)?\[\s*["'`]\w*$/,
  /\b(?:[gG]et_?[eE]nv|LookupEnv|env!?|GetEnvironmentVariable|fetch_env!)\(\s*["'`]\w*$/,
  /\b(?:env|environ|ENV|config(?:Service)?)(?:\.|::)\w+\??(?:<[^>]*>)?\(\s*["'`]\w*$/,
]

export function completionsAt(facts: Facts, file: TextFile, offset: number, documents: Documents): CompletionItem[] {
  const before = file.text.slice(lineStart(file.text, offset), offset)
  const choices = choicesAt(facts, file, offset, before)
  const typed =
    (choices[0]?.kind === 'value' ? /[\w.-]*$/ : /\w*$/).exec(before.replace(/(\$\{\w+:?)-/g, '$1 '))?.[0] ?? ''
  const range = documents.rangeOf({file, start: offset - typed.length, end: offset})
  return choices.map(({label, kind, documentation, text = label}) => ({
    label,
    kind: KINDS[kind],
    documentation: documentation ? {kind: 'markdown', value: documentation} : undefined,
    textEdit: {range, newText: text},
  }))
}

function choicesAt(facts: Facts, file: TextFile, offset: number, before: string): Choice[] {
  const names = (): Choice[] => namesFor(facts, file, offset)
  if (languageOf(file.path)) return READS.some((pattern) => pattern.test(before)) ? names() : []
  if (IN_REFERENCE.test(before)) return names()
  const fallback = AS_FALLBACK.exec(before)?.[1]
  if (fallback) return valuesOf(facts, fallback)
  if (
    basename(file.path) === PROJECT_FILE ||
    facts.project.manifestPaths.includes(file.path) ||
    isInManifests(file.path)
  )
    return manifestChoices(facts, file.text, offset, names)

  const kind = facts.envFilesByPath.has(file.path) ? 'local' : kindOf(basename(file.path))
  const valued = ENTRY_VALUE.exec(before)?.[1]
  if (kind === 'dockerfile') return DOCKERFILE_KEY.test(before) ? names() : valued ? valuesOf(facts, valued) : []
  if (isEnvKind(kind)) {
    const present =
      facts.envFilesByPath
        .get(file.path)
        ?.entries.filter(({value}) => value)
        .map(({name}) => name) ?? []
    return ENV_KEY.test(before)
      ? names().filter(({label}) => !present.includes(label))
      : valued
        ? valuesOf(facts, valued)
        : []
  }
  const isEntry = ['environment', 'args'].includes(keysAbove(file.text, offset).findLast((key) => key !== ITEM) ?? '')
  return !isEntry ? [] : ENTRY_KEY.test(before) ? names() : valued ? valuesOf(facts, valued) : []
}

function isInManifests(path: string): boolean {
  return /\/manifests\/.*\.ya?ml$/.test(path)
}

/** The contract's names, or with none those that the project has anywhere but under the cursor. */
function namesFor(facts: Facts, file: TextFile, offset: number): Choice[] {
  const {isContract, names} = declaredFor(facts, file.path)
  const isHere = ({at}: Occurrence): boolean => at.file.path === file.path && at.start <= offset && offset <= at.end
  const everywhere = [...facts.occurrences.byName].filter(([, all]) => !all.every(isHere)).map(([name]) => name)
  const {variables} = facts.contract
  const known = isContract || (names.size === 0 && variables.size > 0) ? [...variables.keys()] : everywhere
  return known
    .filter((name) => printableName(name))
    .map((name) => ({label: name, kind: 'variable', documentation: summaryOf(facts, name).join('\n\n')}))
}

function valuesOf({contract}: Facts, name: string): Choice[] {
  const values = inputsNamed(contract, name).flatMap(
    (one) => one.enum ?? (one.type === 'boolean' ? ['true', 'false'] : []),
  )
  return isSecretName(contract, name) ? [] : [...new Set(values)].map((label) => ({label, kind: 'value'}))
}
