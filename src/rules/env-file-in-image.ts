import type {Severity} from '../api'
import type {EnvFile, Facts, Image, ImageBuild} from '../check/facts'
import {isSecretName} from '../contract/contract'
import {
  cleanPath,
  isExcluded,
  matchesOrIsBelow,
  pathPattern,
  readDockerignore,
} from '../formats/dockerfile/dockerignore'
import type {Instruction} from '../formats/dockerfile/instructions'
import {spanIn} from '../formats/text'
import {basename, dirname, isInside, join, relative, resolve} from '../paths'
import {entryExposure} from '../secrets/exposure'
import {levelOf} from '../secrets/levels'
import {listOf} from '../wording'
import {defineRule, type Report} from './rule'

/** A local env file that holds a secret, or that will once someone fills in the example. */
interface Hazard {
  readonly path: string
  readonly exists: boolean
}

export const envFileInImage = defineRule({
  id: 'env-file-in-image',
  severity: 'error',
  summary: 'COPY or ADD brings a local env file into an image.',
  why: 'The file stays in its layer, with every secret in it, even if a later step deletes it.',
  details:
    'A file copied by name counts whether or not it exists here. A folder or a wildcard counts if .dockerignore lets a file with a secret through. It is a warning in a stage that is not shipped, and where only an example shows that the file will exist. A tracked file without secrets is fine. COPY --from is not followed, so read the warnings too.',
  fixes: 'Adds the file to .dockerignore, unless a Dockerfile copies it by name.',
  *check(facts) {
    if (facts.images.length === 0) return
    const hazards = hazardsOf(facts)
    const named = facts.images.flatMap((image) =>
      image.builds.flatMap((build) => [...copiedByName(image, build, facts)]),
    )
    const needed = new Set(named.map(({path}) => path))
    for (const {report} of named) yield report
    for (const image of facts.images) yield* copiedAlong(image, hazards, needed, facts)
  },
})

function holdsSecret({file, entries, status}: EnvFile, {contract}: Pick<Facts, 'contract'>): boolean {
  return entries.some((entry) => {
    const exposure = entryExposure(file.text, entry, contract.secrecyOf)
    return status === 'tracked'
      ? levelOf('git', exposure) !== undefined
      : exposure && (exposure.declared || exposure.grade !== 'placeholder')
  })
}

function hazardsOf(facts: Facts): Hazard[] {
  const {envFiles, contract, envFileAt, standardOf} = facts
  const hazards = new Map<string, Hazard>()
  for (const file of envFiles) {
    if (file.kind === 'local' && holdsSecret(file, facts)) hazards.set(file.path, {path: file.path, exists: true})
    if (!file.standsFor) continue
    const standard = standardOf(file)
    const path = join(dirname(file.path), /^\.env\.(?!local$)/.test(file.standsFor) ? '.env' : file.standsFor)
    const names = standard.isContract ? standard.names : file.names
    if (!envFileAt(path) && [...names].some((name) => isSecretName(contract, name)))
      hazards.set(path, {path, exists: false})
  }
  for (const context of new Set(facts.images.flatMap(({builds}) => builds.map((build) => build.context)))) {
    for (const {file, ...owner} of facts.neighboursIn(context))
      if (holdsSecret(file, owner)) hazards.set(file.path, {path: file.path, exists: true})
  }
  return [...hazards.values()]
}

function* copiedByName(
  {dockerfile, place}: Image,
  build: ImageBuild,
  facts: Facts,
): Generator<{path: string; report: Report}> {
  for (const stage of build.stages) {
    for (const {path: typed, operand} of stage.copies.flatMap(({sources}) => sources)) {
      const source = cleanPath(typed)
      const path = resolve(build.context, source)
      if (!facts.isLocalEnv(path) || /[*?[]/.test(source)) continue
      const here = facts.envFileAt(path)
      // A file that .dockerignore keeps out fails the build instead.
      if (
        (here?.status === 'tracked' && !holdsSecret(here, facts)) ||
        (build.ignore && isExcluded(build.ignore, source))
      )
        continue
      const isShipped = build.isShipped(stage)
      const report: Report = {
        at: place(spanIn(dockerfile.file, operand)),
        severity: isShipped ? 'error' : 'warning',
        subject: source,
        cause: `${dockerfile.file.path}\0${operand.start}\0${source}`,
        message: `${operand.text} is copied into ${destination(isShipped)}`,
        hint: 'Do not copy it. Pass it at run time with env_file, or to one step with RUN --mount=type=secret.',
      }
      yield {path, report}
    }
  }
}

/** One missing line in .dockerignore is one cause, so each file is reported at the worst instruction that copies it. */
function* copiedAlong(
  image: Image,
  hazards: readonly Hazard[],
  needed: ReadonlySet<string>,
  facts: Facts,
): Generator<Report> {
  const copies = image.builds.flatMap((build) =>
    build.stages.flatMap((stage) =>
      stage.copies.flatMap(({instruction, sources}) =>
        sources.map((source) => ({build, instruction, source, isShipped: build.isShipped(stage)})),
      ),
    ),
  )
  const told = new Set<string>()
  for (const {build, instruction, source, isShipped} of copies.sort(
    (a, b) => Number(b.isShipped) - Number(a.isShipped),
  )) {
    const clean = cleanPath(source.path)
    const pattern = clean === '.' ? /^/ : pathPattern(clean.replaceAll('**', '*'))
    const passed = hazards.filter(({path}) => {
      // What git tracks is in every clone, and secret-in-git says so. A discarded stage makes it no worse.
      if (!isShipped && facts.envFileAt(path)?.status === 'tracked') return false
      const inner = isInside(build.context, path) ? relative(build.context, path) : clean
      if (!pattern || inner === clean || told.has(`${build.ignorePath}\0${path}`)) return false
      const isKeptOut = (build.ignore && isExcluded(build.ignore, inner)) || excludes(instruction, clean, inner)
      return matchesOrIsBelow(pattern, inner) && !isKeptOut
    })
    // An unset variable leaves a source empty, which says nothing about what is copied.
    if (passed.length === 0 || (clean === '.' && source.operand.text.includes('$'))) continue
    for (const {path} of passed) told.add(`${build.ignorePath}\0${path}`)

    const names = passed.map(({path}) => relative(build.context, path))
    const exists = passed.some((hazard) => hazard.exists)
    const certain = passed.filter((hazard) => hazard.exists === exists).map(({path}) => relative(build.context, path))
    const severity: Severity = isShipped && exists ? 'error' : 'warning'
    const lines = names.map((name) => name.replace(/[*?[\\]|^[#!]/g, '\\$&'))
    const isSafe = !passed.some(({path}) => needed.has(path))
    yield {
      at: image.place(spanIn(image.dockerfile.file, source.operand)),
      severity,
      message: `${instruction.keyword} ${exists ? 'brings' : 'will bring'} ${listOf(certain)}${exists ? '' : ', once made from the example,'} into ${destination(isShipped)}`,
      hint: `Add ${listOf(lines)} to ${facts.show(build.ignorePath)}.`,
      fix: isSafe ? {kind: 'append', path: build.ignorePath, lines, summary: `added ${listOf(lines)}`} : undefined,
    }
  }
}

/** Whether the instruction's own `--exclude` leaves a file out. Its patterns start at the source. */
function excludes({flags}: Instruction, source: string, path: string): boolean {
  const patterns = flags.flatMap((flag) => /^--exclude=["']?(.*?)["']?$/.exec(flag)?.[1] ?? [])
  if (patterns.length === 0) return false
  const inner = source === '.' ? path : path.split('/').slice(source.split('/').length).join('/') || basename(path)
  return isExcluded(readDockerignore(patterns.join('\n')), inner)
}

function destination(isShipped: boolean): string {
  return isShipped ? 'the image' : 'a build stage, whose cache and COPY --from can pass it on'
}
