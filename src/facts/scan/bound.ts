// Some libraries fill settings from names that the code never spells. Such a name is made of words that the code does spell.
import {once} from '../../collections'
import {wordSet} from '../../formats/name-list'
import type {Workspace} from '../../workspace/workspace'

interface Binder {
  readonly files: RegExp
  /** What shows that the project binds names. */
  readonly sign: RegExp
  /** Whether it may read a name, given the words of those files in lower case. */
  readonly binds: (name: string, words: ReadonlySet<string>) => boolean
}

const SPRING_ROOTS = wordSet('SERVER MANAGEMENT LOGGING SPRINGDOC EUREKA')

/** The first word may be a prefix. */
function hasEachWord(name: string, words: ReadonlySet<string>): boolean {
  const own = name.toLowerCase().split('_')
  return own.slice(own.length > 1 ? 1 : 0).every((word) => /^\d*$/.test(word) || words.has(word))
}

function hasLowerCase(name: string, words: ReadonlySet<string>): boolean {
  const lower = name.toLowerCase()
  return words.has(lower) || words.has(lower.slice(lower.indexOf('_') + 1))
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
    binds: (name, words) => SPRING_ROOTS.has(name.split('_')[0] ?? '') || hasEachWord(name, words),
  },
  {
    files: /\.cs$/,
    sign: /AddEnvironmentVariables\(|\.Create\w*Builder\(|IConfiguration\b/,
    binds: (name, words) => name.includes('__') || words.has(name.toLowerCase()),
  },
  {files: /\.rs$/, sign: /\benvy::|Environment::(?:with_prefix|default)|Env::(?:prefixed|raw)/, binds: hasLowerCase},
  {
    files: /\.py$/,
    sign: /(?:environ|getenv).{0,80}\.upper\(\)|\.upper\(\).{0,80}\n?.{0,80}(?:environ|getenv)|env_prefix ?= ?[^"'\s]|from dynaconf/,
    binds: hasLowerCase,
  },
  {files: /\.rb$/, sign: /ENV[[.].{0,80}\.upcase|Anyway::Config/, binds: hasLowerCase},
]

/** Nothing is read before the first question, which only a name that seems unused raises. */
export function boundNameTest(workspace: Workspace, paths: readonly string[]): (name: string) => boolean {
  const active = once(() =>
    BINDERS.flatMap(({files, sign, binds}) => {
      const texts = paths
        .filter((path) => files.test(path))
        .map((path) => workspace.read(path))
        .flatMap((file) => (file && 'text' in file ? file.text : []))
      return texts.some((text) => sign.test(text)) ? {binds, words: wordsOf(texts)} : []
    }),
  )
  return (name) => active().some(({binds, words}) => binds(name, words))
}

/** Each identifier, and each of its parts: `maxPoolSize` also gives `max`, `pool` and `size`. */
function wordsOf(texts: readonly string[]): Set<string> {
  const identifiers = new Set<string>()
  for (const text of texts) for (const word of text.match(/[A-Za-z][\w-]*/g) ?? []) identifiers.add(word)
  const words = [...identifiers].flatMap((word) => [
    word,
    word.replaceAll('-', ''),
    ...word.split(/[_-]|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/),
  ])
  return new Set(words.map((word) => word.toLowerCase()))
}
