// The packages of a project: where they are, which of them each depends on, and whether one loads `.env` by itself.
import {cached, groupBy, once} from '../../collections'
import {wordSet} from '../../formats/name-list'
import {basename, dirname, join, upward} from '../../paths'
import {readable} from '../../workspace/disk'
import type {Workspace} from '../../workspace/workspace'

export interface Packages {
  readonly folders: () => ReadonlySet<string>
  /** The nearest package around a folder, or else the project. */
  readonly around: (folder: string) => string
  /** The project's packages that these need at run time, directly or not. */
  readonly dependenciesOf: (folders: readonly string[]) => ReadonlySet<string>
  /** Whether a package, or one around it, has a library that loads `.env`. */
  readonly loadsDotenv: (folder: string) => boolean
}

const PACKAGE_FILES = wordSet('package.json pyproject.toml go.mod Cargo.toml Gemfile composer.json pom.xml')
const DEPENDENCY_FILES = [
  ...PACKAGE_FILES,
  'requirements.txt',
  'Pipfile',
  'mix.exs',
  'build.gradle',
  'build.gradle.kts',
]
const LOADERS = wordSet(`
  env-cmd env-file env_file envfile bun next nuxt vite astro nestjs adonisjs prisma strapi payload foreman honcho
  django-environ environs decouple pydantic pydantic-settings pydantic_settings starlette dynaconf flask pipenv
  laravel symfony viper cleanenv gotenv quarkus`)

/** Whether a list of dependencies, a command or code names something that loads `.env`. */
export function namesLoader(text: string): boolean {
  if (/dotenv|DotNetEnv|loadEnvFile|[\s"'`/=]\.env\b/i.test(text)) return true
  return (text.toLowerCase().match(/[a-z][\w-]*/g) ?? []).some((word) => LOADERS.has(word))
}

export function packagesOf(workspace: Workspace, top: string, paths: readonly string[]): Packages {
  const folders = once(() => new Set(paths.filter((path) => PACKAGE_FILES.has(basename(path))).map(dirname)))
  const textOf = (folder: string, name: string): string => {
    const file = workspace.isFile(join(folder, name)) ? workspace.read(join(folder, name)) : undefined
    return readable(file)?.text ?? ''
  }
  const declared = once(() => new Map([...folders()].map((one) => [one, declaredIn(textOf(one, 'package.json'))])))
  const byName = once(() => groupBy([...folders()], (one) => declared().get(one)?.name))
  const neededBy = (folder: string): string[] =>
    (declared().get(folder)?.dependencies ?? []).flatMap((name) => byName().get(name) ?? [])
  const nearest = new Map<string, string>()
  const loaders = new Map<string, boolean>()
  const hasLoader = (folder: string): boolean =>
    cached(loaders, folder, () => DEPENDENCY_FILES.some((name) => namesLoader(textOf(folder, name))))
  return {
    folders,
    around: (folder) => cached(nearest, folder, () => [...upward(folder)].find((one) => folders().has(one)) ?? top),
    dependenciesOf(starts) {
      const found = new Set(starts.flatMap(neededBy))
      for (const folder of found) for (const other of neededBy(folder)) found.add(other)
      return found
    },
    loadsDotenv: (folder) => [...upward(folder, top)].some(hasLoader),
  }
}

function declaredIn(text: string): {name?: string; dependencies: string[]} {
  try {
    const {name, dependencies} = JSON.parse(text) as {name?: unknown; dependencies?: object}
    return {name: typeof name === 'string' ? name : undefined, dependencies: Object.keys(dependencies ?? {})}
  } catch {
    return {dependencies: []}
  }
}
