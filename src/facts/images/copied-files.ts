// Which local env files a build's COPY and ADD instructions bring in.
import {uniqueBy} from '../../collections'
import {isSecretName, type Contract} from '../../contract/contract'
import type {Project} from '../../contract/projects'
import {
  cleanPath,
  isExcluded,
  matchesOrIsBelow,
  pathPattern,
  readDockerignore,
} from '../../formats/dockerfile/dockerignore'
import type {Instruction} from '../../formats/dockerfile/instructions'
import type {Span} from '../../formats/text'
import {basename, dirname, isInside, join, relative, resolve} from '../../paths'
import {entryExposure} from '../../secrets/exposure'
import {levelOf} from '../../secrets/levels'
import type {Store} from '../../workspace/store'
import type {DeclaredNames} from '../declared'
import {envFileOf, type EnvFile} from '../env-files'
import type {ProjectFiles} from '../files'
import {isLocalEnv, type Layout} from '../layout'
import {placeIn, type Image, type ImageBuild} from './image'

export interface CopiedFile {
  readonly path: string
  /** Its path in the build context. */
  readonly name: string
  /** False where only an example shows that it will. */
  readonly exists: boolean
  /** The source names this very file, and no folder or wildcard. */
  readonly isNamed: boolean
  readonly step: CopyStep
}

/** One source of one instruction, in one build. */
export interface CopyStep {
  readonly at: Span
  readonly typed: string
  /** With its variables expanded. */
  readonly source: string
  readonly instruction: Instruction
  readonly build: ImageBuild
  readonly isShipped: boolean
}

/** A local env file that holds a secret, or that will once someone fills in the example. */
interface SecretFile {
  readonly exists: boolean
  readonly isTracked: boolean
}

export function copiedFiles(
  store: Store,
  layout: Layout,
  files: ProjectFiles,
  declaredByPath: ReadonlyMap<string, DeclaredNames>,
): CopiedFile[] {
  if (files.images.length === 0) return []
  const secretFiles = secretFilesOf(store, layout, files, declaredByPath)
  return files.images.flatMap((image) => {
    const steps = stepsOf(image)
    return [...steps.flatMap((step) => copiedByName(store, layout, step) ?? []), ...copiedAlong(steps, secretFiles)]
  })
}

function stepsOf(image: Image): CopyStep[] {
  return image.builds.flatMap((build) =>
    build.stages.flatMap((stage) =>
      stage.copies.flatMap(({instruction, sources}) =>
        sources.map(({path, operand}) => ({
          at: placeIn(image, operand),
          typed: operand.text,
          source: cleanPath(path),
          instruction,
          build,
          isShipped: build.shipped.has(stage),
        })),
      ),
    ),
  )
}

function holdsSecret({file, entries, status}: EnvFile, contract: Contract): boolean {
  return entries.some((entry) => {
    const exposure = entryExposure(file.text, entry, contract.secrecyOf)
    return status === 'tracked'
      ? levelOf('git', exposure) !== undefined
      : exposure && (exposure.declared || exposure.grade !== 'placeholder')
  })
}

function secretFilesOf(
  store: Store,
  layout: Layout,
  {envFiles, images}: ProjectFiles,
  declaredByPath: ReadonlyMap<string, DeclaredNames>,
): Map<string, SecretFile> {
  const {project} = layout
  const found = new Map<string, SecretFile>()
  const addIfSecret = (file: EnvFile | undefined, {contract}: Project): void => {
    if (file && holdsSecret(file, contract)) found.set(file.path, {exists: true, isTracked: file.status === 'tracked'})
  }
  for (const file of envFiles) {
    if (file.kind === 'local') addIfSecret(file, project)
    if (!file.standsFor) continue
    const declared = declaredByPath.get(file.path)
    const path = join(dirname(file.path), /^\.env\.(?!local$)/.test(file.standsFor) ? '.env' : file.standsFor)
    if (envFiles.some((other) => other.path === path) || envFileOf(store, layout, path)) continue
    const names = declared?.isContract ? declared.names : file.names
    if ([...names].some((name) => isSecretName(project.contract, name)))
      found.set(path, {exists: false, isTracked: false})
  }
  for (const context of new Set(images.flatMap(({builds}) => builds.map((build) => build.context)))) {
    for (const {path, owner} of layout.neighboursIn(context, project))
      addIfSecret(envFileOf(store, layout, path), owner)
  }
  return found
}

function copiedByName(store: Store, layout: Layout, step: CopyStep): CopiedFile | undefined {
  const {source, build} = step
  const path = resolve(build.context, source)
  // A file that .dockerignore keeps out fails the build instead.
  if (!isLocalEnv(layout, path) || /[*?[]/.test(source) || (build.ignore && isExcluded(build.ignore, source)))
    return undefined
  const file = envFileOf(store, layout, path)
  if (file?.status === 'tracked' && !holdsSecret(file, layout.project.contract)) return undefined
  return {path, name: source, exists: file !== undefined, isNamed: true, step}
}

/** One missing line in .dockerignore is one cause, so each file counts at the worst step that copies it. */
function copiedAlong(steps: readonly CopyStep[], secretFiles: ReadonlyMap<string, SecretFile>): CopiedFile[] {
  const copied: CopiedFile[] = []
  for (const step of steps.toSorted((a, b) => Number(b.isShipped) - Number(a.isShipped))) {
    const {source, build, instruction} = step
    const pattern = source === '.' ? /^/ : pathPattern(source.replaceAll('**', '*'))
    // An unset variable leaves a source empty, which says nothing about what is copied.
    if (!pattern || (source === '.' && step.typed.includes('$'))) continue
    for (const [path, {exists, isTracked}] of secretFiles) {
      // What git tracks is in every clone, and secret-in-git says so. A discarded stage makes it no worse.
      if ((isTracked && !step.isShipped) || !isInside(build.context, path)) continue
      const name = relative(build.context, path)
      const isKeptOut = (build.ignore && isExcluded(build.ignore, name)) || excludes(instruction, source, name)
      if (name !== source && matchesOrIsBelow(pattern, name) && !isKeptOut)
        copied.push({path, name, exists, isNamed: false, step})
    }
  }
  return uniqueBy(copied, ({path, step}) => `${step.build.ignorePath}\0${path}`)
}

/** Whether the instruction's own `--exclude` leaves a file out. Its patterns start at the source. */
function excludes({flags}: Instruction, source: string, path: string): boolean {
  const patterns = flags.flatMap((flag) => /^--exclude=["']?(.*?)["']?$/.exec(flag)?.[1] ?? [])
  if (patterns.length === 0) return false
  const inner = source === '.' ? path : path.split('/').slice(source.split('/').length).join('/') || basename(path)
  return isExcluded(readDockerignore(patterns.join('\n')), inner)
}
