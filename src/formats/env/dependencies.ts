import {wordSet} from '../name-list'
import type {Reader} from './entry'

const NAMES = wordSet('pyproject.toml Pipfile setup.py setup.cfg composer.json Gemfile go.mod package.json')
const REQUIREMENTS = /(?:^|[_-])requirements[\w.-]*\.(?:txt|in)$/

/** Each library, and the packages whose purpose or framework loads `.env` with it. */
const PYTHON = wordSet('python-dotenv pydantic-settings flask-dotenv pytest-dotenv')
const PYTHON_EXTRAS = /\b(?:flask|pydantic)\[[^\]\n]{0,80}\bdotenv\b/i
const PHP = wordSet('vlucas/phpdotenv laravel/framework laravel/lumen-framework laravel-zero/framework')
const NODE = wordSet(`
  dotenv dotenv-cli dotenv-expand dotenv-flow dotenv-safe dotenv-webpack @dotenvx/dotenvx
  @nestjs/config @sveltejs/kit @vue/cli-service astro laravel-mix next nuxt prisma react-scripts vite`)

export function isDependencyFile(path: string): boolean {
  const name = path.slice(path.lastIndexOf('/') + 1)
  if (NAMES.has(name) || name.endsWith('.gemspec')) return true
  if (!name.endsWith('.txt') && !name.endsWith('.in')) return false
  return REQUIREMENTS.test(name) || path.endsWith(`/requirements/${name}`)
}

/** The readers among the direct dependencies that a file lists. */
export function readersNamedIn(name: string, text: string): Reader[] {
  if (name === 'composer.json') return hasKey(text, ['require', 'require-dev'], PHP) ? ['phpdotenv'] : []
  if (name === 'package.json') {
    return hasKey(text, ['dependencies', 'devDependencies'], NODE) || /\b(?:node|tsx) [^"]{0,80}--env-file/.test(text)
      ? ['dotenv']
      : []
  }
  if (name === 'go.mod') {
    return /^[ \t]*(?:require[ \t]+)?github\.com\/joho\/godotenv v(?!.*\/\/ *indirect)/m.test(text) ? ['godotenv'] : []
  }
  if (name === 'Gemfile' || name.endsWith('.gemspec')) {
    return /^[ \t]*(?:gem|\w+\.add_\w*dependency)[ (]+["']dotenv(?:-rails)?["']/m.test(text) ? ['ruby-dotenv'] : []
  }
  return namesPythonDotenv(text) ? ['python-dotenv'] : []
}

function hasKey(json: string, sections: readonly string[], wanted: ReadonlySet<string>): boolean {
  try {
    const root = JSON.parse(json) as Record<string, object | undefined>
    return sections.some((section) => Object.keys(root[section] ?? {}).some((key) => wanted.has(key)))
  } catch {
    return false
  }
}

/** In each of Python's formats, a requirement starts a line, a string or a setting's value. */
function namesPythonDotenv(text: string): boolean {
  // A compiled list has indirect packages too, and says below each what brought it.
  const direct = text.includes('# via')
    ? text
        .split(/\n(?=\w)/)
        .filter((block) => !/# via/.test(block) || /-r |\(\S+\.(?:toml|py|cfg)\)/.test(block))
        .join('\n')
    : text
  const code = direct.replace(/#.*|^(?:name|description|keywords) *=.*/gm, '')
  const names = code.matchAll(/(?:^[ \t]*|["']|= *)([A-Za-z][\w.-]*)(?=[ \t]*(?:$|[\r"'<=>~!;@([]))/gm)
  return (
    PYTHON_EXTRAS.test(code) || [...names].some(([, name = '']) => PYTHON.has(name.toLowerCase().replace(/[_.]/g, '-')))
  )
}
