// The files that the commands of one instruction write, and whether a later one removes them.
import {heredocLines, type Command, type ShellWord} from '../../formats/dockerfile/shell'
import {wordSet} from '../../formats/name-list'
import {basename} from '../../paths'
import {invocationOf, textOfWord} from '../../secrets/commands'
import {looksSecret} from '../../secrets/names'

export interface Write {
  /** Undefined where a tool keeps it in its own settings, as after `npm config set`. */
  readonly path?: string
  readonly program: string
  /** The words whose text goes into the file. */
  readonly texts: readonly ShellWord[]
  /** The files whose content does. */
  readonly sources: readonly ShellWord[]
}

const PRINTERS = wordSet('echo printf')
/** Programs whose output still holds what they read. */
const FILTERS = wordSet('cat tee base64 tr sed envsubst head tail')
const COPIERS = wordSet('cp install')
/** Where a tool's `config` command writes. */
const SETTINGS_FILES = new Map([
  ['npm', '.npmrc'],
  ['pnpm', '.npmrc'],
  ['yarn', '.yarnrc'],
  ['git', '.gitconfig'],
  ['pip', '.config/pip/pip.conf'],
  ['pip3', '.config/pip/pip.conf'],
  ['poetry', '.config/pypoetry/auth.toml'],
  ['composer', '.composer/auth.json'],
  ['bundle', '.bundle/config'],
  ['aws', '.aws/credentials'],
])
const CREDENTIALS_FILES = wordSet(`
  .npmrc npmrc .yarnrc .yarnrc.yml .netrc _netrc .pypirc pip.conf .git-credentials .gitconfig .pgpass .my.cnf .s3cfg
  credentials credentials.toml auth.json auth.toml auth.conf config.json settings.xml gradle.properties nuget.config`)

/** A file that is one secret from start to end. */
export function isKeyFile(path: string): boolean {
  const name = basename(path)
  if (/^id_(?:rsa|dsa|ecdsa|ed25519)$|^\.vault-token$/.test(name)) return true
  return looksSecret(name.replace(/\.txt$/, '')) && !/\.key$|^key$|url|uri/i.test(name)
}

export function isCredentialsFile({path}: Write): boolean {
  if (path === undefined) return true
  const name = basename(path)
  return (
    CREDENTIALS_FILES.has(name.toLowerCase()) ||
    /^\.env|\.env$/.test(name) ||
    path.endsWith('.bundle/config') ||
    isKeyFile(path)
  )
}

export function writesOf(command: Command): Write[] {
  const {program, args} = invocationOf(command)
  const operands = args.filter((word) => !textOfWord(word).startsWith('-'))
  const texts = operands.map(textOfWord)
  const last = texts.at(-1)
  if (SETTINGS_FILES.has(program) && /^(?:config|configure|set)$/.test(texts[0] ?? ''))
    return [{program, texts: operands, sources: []}]
  if (COPIERS.has(program) && last) {
    const path = last.endsWith('/') || last === '.' ? `${last}/${basename(texts.at(-2) ?? '')}` : last
    return [{program, path, texts: [], sources: operands.slice(0, -1)}]
  }
  if (program === 'sed' && last && args.some((word) => textOfWord(word).startsWith('-i')))
    return [{program, path: last, texts: operands.slice(0, -1), sources: []}]
  const paths = [...command.outputs.map(textOfWord), ...(program === 'tee' ? texts : [])]
  return paths
    .filter((path) => !/^\/(?:dev|proc)\//.test(path))
    .map((path) => ({program, path, ...printed(command, 0)}))
}

function printed(command: Command, depth: number): Pick<Write, 'texts' | 'sources'> {
  const {program, args} = invocationOf(command)
  if (PRINTERS.has(program)) return {texts: args, sources: []}
  if (depth > 3 || (program !== '' && !FILTERS.has(program))) return {texts: [], sources: []}
  const above = command.from.filter(({outputs}) => outputs.length === 0).map((one) => printed(one, depth + 1))
  return {
    texts: [
      ...command.heredocs.flatMap(heredocLines),
      ...command.inputs,
      ...(program === 'sed' ? args : []),
      ...above.flatMap(({texts}) => texts),
    ],
    sources: [...(program === 'tee' ? [] : args), ...command.inputs, ...above.flatMap(({sources}) => sources)],
  }
}

export function pathOf({path, program}: Write): string {
  return path ?? `/root/${SETTINGS_FILES.get(program)}`
}

function tidy(path: string): string {
  return path.replace(/^(?:~|\$\{HOME\})/, '/root').replace(/^(?:\.\/+)+|\/+\*?$/g, '')
}

export function isAtOrBelow(path: string, folder: string): boolean {
  return `${tidy(path)}/`.startsWith(`${tidy(folder)}/`)
}

/** Whether the command takes away what was written. */
export function undoes(command: Command, write: Write): boolean {
  const {program, args} = invocationOf(command)
  const texts = args.map(textOfWord)
  if (write.path === undefined && program === write.program)
    return texts.some((text) => /^(?:delete|rm|(?:--)?(?:unset(?:-all)?|remove-section))$/.test(text))
  const path = tidy(pathOf(write))
  if (program === 'trap') return texts.some((text) => /\brm\b/.test(text) && text.includes(basename(path)))
  if (!/^(?:rm|shred|unlink)$/.test(program)) return false
  return texts.map(tidy).some((removed) => {
    // The working folder is not followed, so a relative path is known by its end.
    const isRelative = write.path === undefined || !removed.startsWith('/') || !path.startsWith('/')
    if (isRelative && basename(removed) === basename(path)) return true
    return removed.includes('*') ? path.startsWith(removed.slice(0, removed.indexOf('*'))) : isAtOrBelow(path, removed)
  })
}
