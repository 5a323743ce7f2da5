export type EnvKind = 'template' | 'example' | 'local'
export type FileKind = EnvKind | 'compose' | 'dockerfile'

const MAYBE = /env|compose|dockerfile|containerfile/i
const BACKUP = /~$|[._-](?:bak|backup|old|orig|save|swp|swo|tmp|rej|patch|diff)(?:[._-]?[\d_-]+)?$/i
const OTHER_FORMAT =
  /\.(?:[cm]?[jt]sx?|vue|py|pyc|go|rb|php|java|kt|cs|rs|sh|ps1|bat|cmd|nix|lua|json5?|ya?ml|toml|xml|ini|md|mdx|rst|txt|html|svg|png|log|lock|snap|vault|enc|encrypted|gpg|age|asc|sops|schema|dockerignore)$/i
const RENDERED = /\.(?:tpl|tmpl|j2|jinja2?|erb|ejs|hbs)$/

const MARK = '(example|sample|dist|template)'
/** Each name of a file that shows what a local file should hold, and that local file's name. */
const MODELS: readonly (readonly [RegExp, (variant: string) => string])[] = [
  [new RegExp(`^\\.?env[._-]${MARK}$`), () => '.env'],
  [new RegExp(`^\\.?${MARK}\\.env$`), () => '.env'],
  [new RegExp(`^\\.?env[._-](?<variant>.+)[._-]${MARK}$`), (variant) => `.env.${variant}`],
  [new RegExp(`^\\.?env[._-]${MARK}[._-](?<variant>.+)$`), (variant) => `.env.${variant}`],
  [new RegExp(`^(?<variant>.+)\\.env[._-]${MARK}$`), (variant) => `${variant}.env`],
  [new RegExp(`^(?<variant>.+)[._-]${MARK}\\.env$`), (variant) => `${variant}.env`],
]

export function kindOf(name: string): FileKind | undefined {
  if (!MAYBE.test(name) || BACKUP.test(name)) return undefined
  if (/^(?:(?:docker-)?compose(?:[._-].+)?|.+[.-]compose)\.ya?ml$/.test(name)) return 'compose'
  if (OTHER_FORMAT.test(name)) return undefined
  if (/^(?:[Dd]ockerfile|Containerfile)(?:\..+)?$|.\.(?:[Dd]ockerfile|Containerfile)$/.test(name)) return 'dockerfile'
  if (RENDERED.test(name)) return undefined
  if (modelFor(name)) return name.includes('template') ? 'template' : 'example'
  return /^\.env(?:\..+)?$|.\.env$/.test(name) ? 'local' : undefined
}

/** The name of the local file that an example or a template stands for. */
export function modelFor(name: string): string | undefined {
  for (const [pattern, localName] of MODELS) {
    const match = pattern.exec(name)
    if (match) return localName(match.groups?.variant ?? '')
  }
  return undefined
}

export function isEnvKind(kind: string | undefined): kind is EnvKind {
  return kind === 'template' || kind === 'example' || kind === 'local'
}
