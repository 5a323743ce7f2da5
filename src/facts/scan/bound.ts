// Some libraries fill settings from names that the code never spells. Such a name is made of words that the code does spell.
import {cached, once} from '../../collections'
import {wordSet} from '../../formats/name-list'
import type {Workspace} from '../../workspace/workspace'

type HasWord = (word: string) => boolean

interface Binder {
  readonly files: RegExp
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
      return texts.some((text) => sign.test(text)) ? {binds, hasWord: wordTest(texts)} : []
    }),
  )
  return (name) => active().some(({binds, hasWord}) => binds(name, hasWord))
}

/** Finds a word as an identifier, or as a part of one: `maxPoolSize` has `pool`. */
function wordTest(texts: readonly string[]): HasWord {
  const known = new Map<string, boolean>()
  return (word) =>
    cached(known, word, () => {
      if (!/^\w+$/.test(word)) return false
      const whole = new RegExp(`(?<![a-z])${word}(?![a-z])`, 'i')
      const part = new RegExp(`${word}(?=[A-Z])|${word.charAt(0).toUpperCase()}${word.slice(1)}(?![a-z])`)
      return texts.some((text) => whole.test(text) || part.test(text))
    })
}
