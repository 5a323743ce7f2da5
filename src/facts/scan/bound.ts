// Some libraries fill settings from names that the code never spells. Such a name is made of words that the code does spell.
import {once} from '../../collections'
import {wordSet} from '../../formats/name-list'
import type {TextFile} from '../../formats/text'
import {wordsOf} from '../../secrets/names'
import {readable} from '../../workspace/disk'
import type {Workspace} from '../../workspace/workspace'

type HasWord = (word: string) => boolean

interface Binder {
  readonly files: RegExp
  /** Where it is given, only the files that match it declare settings. */
  readonly settings?: RegExp
  /** What shows that the project binds names. */
  readonly sign: RegExp
  /** Whether it may read a name, given a test for the words of those files. */
  readonly binds: (name: string, hasWord: HasWord) => boolean
}

const SPRING_ROOTS = wordSet('SERVER MANAGEMENT LOGGING SPRINGDOC EUREKA')

/** The first word may be a prefix. */
function hasEachWord(name: string, hasWord: HasWord): boolean {
  const own = name.toLowerCase().split('_')
  return own.slice(own.length > 1 ? 1 : 0).every((word) => /^\d*$/.test(word) || hasWord(word))
}

function hasLowerCase(name: string, hasWord: HasWord): boolean {
  const lower = name.toLowerCase()
  return hasWord(lower) || hasWord(lower.slice(lower.indexOf('_') + 1))
}

const BINDERS: readonly Binder[] = [
  {
    files: /\.go$/,
    sign: /\.AutomaticEnv\(|koanf\/providers\/env|envconfig\.(?:Must)?Process\([^"]|UseFieldNameByDefault/,
    binds: hasEachWord,
  },
  {
    files: /\.(?:java|kt)$|\/application[\w-]*\.(?:properties|ya?ml)$/,
    sign: /org\.springframework\.boot|io\.quarkus|io\.micronaut/,
    binds: (name, hasWord) => SPRING_ROOTS.has(name.split('_')[0] ?? '') || hasEachWord(name, hasWord),
  },
  {
    files: /\.cs$/,
    sign: /AddEnvironmentVariables\(|\.Create\w*Builder\(|IConfiguration\b/,
    binds: (name, hasWord) => name.includes('__') || hasWord(name.toLowerCase()),
  },
  {files: /\.rs$/, sign: /\benvy::|Environment::(?:with_prefix|default)|Env::(?:prefixed|raw)/, binds: hasLowerCase},
  {
    files: /\.py$/,
    settings: /BaseSettings|env_prefix|dynaconf|environ(?:\.get\(|\[)[^"'A-Z]|getenv\([^"'A-Z]/,
    sign: /(?:environ|getenv).{0,80}\.upper\(\)|\.upper\(\).{0,80}\n?.{0,80}(?:environ|getenv)|env_prefix ?= ?[^"'\s]|from dynaconf/,
    binds: hasLowerCase,
  },
  {files: /\.rb$/, sign: /ENV[[.].{0,80}\.upcase|Anyway::Config/, binds: hasLowerCase},
]

export interface NameBinding {
  /** Looks for the signs in a file. */
  add(file: TextFile): void
  mayBind(name: string): boolean
}

/** The words of the code are collected only once a name seems unused. */
export function openNameBinding(workspace: Workspace): NameBinding {
  const seen = BINDERS.map((binder) => ({binder, paths: [] as string[], isActive: false}))
  const active = once(() =>
    seen
      .filter(({isActive}) => isActive)
      .map(({binder, paths}) => ({binds: binder.binds, words: wordsOfCode(workspace, paths)})),
  )
  return {
    add({path, text}) {
      const own = seen.find(({binder}) => binder.files.test(path))
      if (!own || own.binder.settings?.test(text) === false) return
      own.paths.push(path)
      own.isActive ||= own.binder.sign.test(text)
    },
    mayBind: (name) => active().some(({binds, words}) => binds(name, (word) => words.has(word))),
  }
}

/** Each identifier and each part of one, in lower case: `maxPoolSize` has `pool`. */
function wordsOfCode(workspace: Workspace, paths: readonly string[]): Set<string> {
  const identifiers = new Set<string>()
  for (const path of paths) {
    const file = readable(workspace.read(path))
    for (const word of file?.text.match(/[A-Za-z]\w*/g) ?? []) identifiers.add(word)
  }
  return new Set([...identifiers].flatMap((word) => [word, ...wordsOf(word)]).map((word) => word.toLowerCase()))
}
