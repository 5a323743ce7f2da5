import {uniqueBy} from '../../collections'
import {buildPaths, resolveBlock} from '../../formats/compose/environment'
import type {BuildSpec, ComposeModel} from '../../formats/compose/model'
import {cleanPath, type Dockerignore} from '../../formats/dockerfile/dockerignore'
import {
  lineage,
  planBuild,
  readDockerfile,
  type Build,
  type Dockerfile,
  type Stage,
} from '../../formats/dockerfile/stages'
import {LimitExceeded, withinLimits} from '../../formats/limits'
import {lineEnd, lineOf, spanIn, textFile, type Range, type Span} from '../../formats/text'
import {dirname, isInside, join, resolve, upward} from '../../paths'
import type {Store} from '../../workspace/store'
import type {ServiceBuild} from '../usage'

/** One way in which a Dockerfile is built. */
export interface ImageBuild extends Build {
  readonly context: string
  readonly ignorePath: string
  readonly ignore?: Dockerignore
  /** The last stage, the `build.target`, and those that they start from. */
  readonly shipped: ReadonlySet<Stage>
}

export interface Image {
  readonly dockerfile: Dockerfile
  /** One for each compose service that builds it, or else a plain `docker build`. */
  readonly builds: readonly ImageBuild[]
  /** The `dockerfile_inline` that holds the Dockerfile's text. */
  readonly inline?: BuildSpec['inline']
}

export function imageOf(store: Store, dockerfile: Dockerfile, uses: readonly ServiceBuild[]): Image {
  // A developer's override file or .env changes nothing about what is built without it.
  const layers = uses.flatMap(({model, service, context}) => {
    const own = []
    for (let spec = service.build; spec; spec = spec.below) own.push({model, spec, context})
    return own
  })
  const distinct = uniqueBy(layers, ({context, spec}) => {
    const args = [...(spec.args?.assignments.values() ?? [])].map(({at}) => `${at.file.path}:${at.start}`)
    return [context, spec.target, ...args].join('\0')
  })
  const planned = distinct.flatMap(({model, spec, context}) => {
    const build = withinLimits(() => planBuild(dockerfile, resolveBlock(model, spec.args)))
    return build instanceof LimitExceeded ? [] : [{build, context, target: spec.target}]
  })
  if (planned.length === 0) {
    const build = planBuild(dockerfile, new Map())
    planned.push({build, context: likelyContext(store, dockerfile, build), target: undefined})
  }

  const builds = planned.map(({build, context, target}): ImageBuild => {
    const shipped = new Set([...lineage(build, undefined), ...lineage(build, target)])
    // An ignore file named after the Dockerfile takes the place of the context's.
    const own = `${dockerfile.file.path}.dockerignore`
    const ignorePath = store.isFile(own) ? own : join(context, '.dockerignore')
    return {
      context,
      ...build,
      ignorePath,
      ignore: store.dockerignore(ignorePath),
      shipped,
    }
  })
  return {dockerfile, builds}
}

/** The Dockerfile's folder, unless the files that it copies by name are all found from a folder above it. */
function likelyContext({workspace}: Store, {file}: Dockerfile, {stages}: Build): string {
  const own = dirname(file.path)
  if (own === workspace.root || !isInside(workspace.root, own)) return own
  const named = stages
    .flatMap(({copies}) => copies.flatMap(({sources}) => sources.map(({path}) => cleanPath(path))))
    .filter((path) => path !== '.' && !/[*?[]|env/.test(path))
    .slice(0, 8)
  let best = {folder: own, found: 0}
  for (const folder of upward(own, workspace.root)) {
    const found = named.filter((path) => workspace.isFile(resolve(folder, path))).length
    if (found > best.found) best = {folder, found}
    if (found === named.length) break
  }
  return best.folder
}

/** The images of services with a `dockerfile_inline`. */
export function inlineImages(store: Store, model: ComposeModel): Image[] {
  return [...model.services.values()].flatMap((service) => {
    const inline = service.build?.inline
    const context = buildPaths(model, service)?.context
    if (!inline || context === undefined) return []
    const {file} = inline.compose
    const image = withinLimits(() =>
      imageOf(store, readDockerfile(textFile(file.path, inline.text)), [{model, service, context}]),
    )
    return image instanceof LimitExceeded ? [] : [{...image, inline}]
  })
}

/** Where a place in a Dockerfile is typed, which for `dockerfile_inline` is in the compose file. */
export function placeIn({dockerfile, inline}: Pick<Image, 'dockerfile' | 'inline'>, range: Range): Span {
  const span = spanIn(dockerfile.file, range)
  if (!inline) return span
  const {file} = inline.compose
  let from = inline.scalar.start
  if (inline.scalar.style === 'block')
    for (let line = lineOf(span); line > 0; line--) from = lineEnd(file.text, from) + 1
  const typed = span.file.text.slice(span.start, span.end)
  const start = file.text.indexOf(typed, from)
  return start < 0 || start >= inline.scalar.end
    ? {file, start: from, end: from}
    : {file, start, end: start + typed.length}
}
