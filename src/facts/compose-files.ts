import type {ComposeFile} from '../formats/compose/file'
import type {ComposeModel} from '../formats/compose/model'
import {basename, dirname} from '../paths'
import {declaredByFiles, type DeclaredByFolder, type DeclaredNames} from './declared'
import type {EnvFile} from './env-files'
import type {Models} from './models'

export interface ComposeUse {
  readonly compose: ComposeFile
  readonly declared: DeclaredNames
  /** The Compose projects that load it. Empty for a generated file that is not wired in. */
  readonly models: readonly ComposeModel[]
}

export function composeUse(
  compose: ComposeFile,
  all: Models,
  byFolder: DeclaredByFolder,
  envFiles: ReadonlyMap<string, EnvFile>,
  isAdopted: boolean,
): ComposeUse {
  const models = all.all.filter(({loaded}) => loaded.has(compose))
  const stacks = [...all.ofStack].filter(([, model]) => model.loaded.has(compose))
  const isListed = stacks.some(([stack]) => stack.compose.length > 0)
  // An adopted manifest speaks for its stacks alone, and other compose files answer to the examples as before.
  const {above} = isAdopted && stacks.length === 0 ? byFolder.byExamples : byFolder
  const own = above(dirname(compose.file.path))
  if (own.isContract || (isListed && byFolder.contract.names.size > 0))
    return {compose, models, declared: byFolder.contract}

  // An included file gets the variables of the project that includes it, and those of the include's env_file.
  const outer = models.flatMap(({directory}) => above(directory).files)
  const fed = models
    .flatMap(({loaded}) => loaded.get(compose)?.envFiles ?? [])
    .flatMap((path) => envFiles.get(path) ?? [])
    .filter(
      ({status, path}) => status === 'tracked' || (basename(path) !== '.env' && own.files.length + outer.length > 0),
    )
  const files = new Set([...own.files, ...outer, ...fed])
  return {compose, models, declared: files.size === own.files.length ? own : declaredByFiles([...files])}
}
