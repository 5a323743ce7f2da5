export interface Language {
  readonly name: string
  readonly extensions: readonly string[]
  /** Patterns for comments and for string literals. */
  readonly comments: readonly string[]
  readonly strings: readonly string[]
  /** What opens a piece of code inside a string. */
  readonly interpolation?: RegExp
  /** It has JavaScript's template literals, regular expression literals and destructuring. */
  readonly isJavaScript?: boolean
  /** Patterns for a read, each with one group: the name. */
  readonly reads: readonly string[]
}

const re = String.raw
const NAME = re`([A-Za-z_]\w*)`
/** A quoted name that is a whole argument, and no piece of a longer one. */
export const QUOTED = re`\s{0,80}@?["'\x60]${NAME}["'\x60](?=\s{0,80}[,)\]])`

const SLASHES = [re`//[^\n]*`, re`/\*[^]*?(?:\*/|$)`]
const HASH = re`#[^\n]*`
const DOUBLE = re`"[^"\\\n]*(?:\\[^][^"\\\n]*)*"`
const SINGLE = re`'[^'\\\n]*(?:\\[^][^'\\\n]*)*'`
const TRIPLE = re`"""[^]*?(?:"""|$)`
const CHARACTER = re`'(?:\\.|[^'\\\n])'`

export const LANGUAGES: readonly Language[] = [
  {
    name: 'JavaScript and TypeScript',
    extensions: ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts', 'vue', 'svelte', 'astro'],
    comments: [...SLASHES, re`<!--[^]*?(?:-->|$)`],
    strings: [DOUBLE, SINGLE],
    isJavaScript: true,
    reads: [
      re`\b(?:process|Bun|import\.meta)\??\.env[?!]?\.${NAME}(?![\w$(])`,
      re`\b(?:process|Bun|import\.meta)\??\.env(?:\?\.)?\[${QUOTED}`,
      re`\bDeno\.env\.(?:get|has)\(${QUOTED}`,
    ],
  },
  {
    name: 'Python',
    extensions: ['py'],
    comments: [HASH],
    strings: [TRIPLE, re`'''[^]*?(?:'''|$)`, DOUBLE, SINGLE],
    interpolation: /\{[^{}]*$/,
    reads: [
      re`\b(?:getenv\(|environ\[|environ\.(?:get|pop)\()${QUOTED}`,
      re`(?<![\w.])env(?:\.(?:str|bytes|bool|int|float|list|tuple|dict|json|path|(?:db|cache|email|search)(?:_url)?|url))?\(${QUOTED}`,
    ],
  },
  {
    name: 'Go',
    extensions: ['go'],
    comments: SLASHES,
    strings: [DOUBLE, CHARACTER, re`\x60[^\x60]*\x60`],
    reads: [re`\b(?:os|syscall)\.(?:Getenv|LookupEnv)\(${QUOTED}`],
  },
  {
    name: 'Ruby',
    extensions: ['rb', 'rake', 'ru'],
    comments: [re`#(?!\{)[^\n]*`, re`(?<![^\n])=begin[^]*?(?:\n=end|$)`],
    strings: [DOUBLE, SINGLE],
    interpolation: /#\{[^}]*$/,
    reads: [re`\bENV(?:\[|\.(?:fetch|key\?|has_key\?|include\?)\()${QUOTED}`, re`\bENV\.fetch ["']${NAME}["']`],
  },
  {
    name: 'PHP',
    extensions: ['php'],
    comments: [...SLASHES, re`#(?!\[)[^\n]*`],
    strings: [DOUBLE, SINGLE],
    interpolation: /\{$/,
    reads: [re`(?:(?<![\w:$]|->)(?:getenv|env)\(|\$_ENV\[)${QUOTED}`],
  },
  {
    name: 'Java and Kotlin',
    extensions: ['java', 'kt', 'kts'],
    comments: SLASHES,
    strings: [TRIPLE, DOUBLE, CHARACTER],
    interpolation: /\$\{[^}]*$/,
    reads: [re`\bSystem\.getenv\((?:\)\.get(?:OrDefault)?\(|\)\[)?${QUOTED}`],
  },
  {
    name: 'C#',
    extensions: ['cs'],
    comments: SLASHES,
    strings: [TRIPLE, re`@"[^"]*"`, DOUBLE, CHARACTER],
    interpolation: /\{[^{}]*$/,
    reads: [re`\bGetEnvironmentVariable\(${QUOTED}`],
  },
  {
    name: 'Rust',
    extensions: ['rs'],
    comments: SLASHES,
    strings: [re`\br#"[^]*?(?:"#|$)`, re`"[^"\\]*(?:\\[^][^"\\]*)*"`, CHARACTER],
    reads: [re`\b(?:(?:env|dotenvy?)::var(?:_os)?|(?:option_)?env!)\(${QUOTED}`],
  },
  {
    name: 'Elixir',
    extensions: ['ex', 'exs'],
    comments: [re`#(?!\{)[^\n]*`],
    strings: [TRIPLE, DOUBLE],
    interpolation: /#\{[^}]*$/,
    reads: [re`\bSystem\.(?:get_env|fetch_env!?)\(${QUOTED}`],
  },
]

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((extension) => [extension, language])),
)

export function languageOf(path: string): Language | undefined {
  return BY_EXTENSION.get(path.slice(path.lastIndexOf('.') + 1))
}
