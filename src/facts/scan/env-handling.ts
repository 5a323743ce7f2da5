// What a project's instructions and set-up scripts do with its env files.
import type {TextFile} from '../../formats/text'
import {dirname, relative, resolve} from '../../paths'
import {readable} from '../../workspace/disk'
import type {Workspace} from '../../workspace/workspace'

export interface EnvHandling {
  readonly steps: readonly EnvFileStep[]
  /** The names that they show with a value, or give one. */
  readonly assigned: ReadonlySet<string>
}

interface EnvFileStep {
  /** The env file, be it there or not. */
  readonly path: string
  readonly action: 'docker-run' | 'append'
  /** The file that says so. */
  readonly source: string
}

/** Those that lie near the top: they are run from the project's folder, or from their own. */
const INSTRUCTIONS = /^(?:[^/]+\/){0,2}(?:README\.md|Makefile|[jJ]ustfile|[^/]+\.sh)$/

const DOCKER_RUN = /\bdocker +(?:container +)?(?:run|create)\b.{0,400}?--env-file[= ]["']?([\w./-]+)/g
/** An `echo` of an assignment, with no line break before it. */
const APPEND = /\becho +["']?\w+=.{0,400}?>> *["']?([\w./-]+)/g

export function envHandlingIn(workspace: Workspace, folder: string, paths: readonly string[]): EnvHandling {
  const files = paths.flatMap((path) => {
    const file = INSTRUCTIONS.test(relative(folder, path)) ? workspace.read(path) : undefined
    return readable(file) ?? []
  })
  return {
    steps: files.flatMap(stepsIn),
    assigned: new Set(files.flatMap(({text}) => text.match(/\b[A-Z][A-Z\d_]{1,80}(?==)/g) ?? [])),
  }
}

function stepsIn({path: source, text}: TextFile): EnvFileStep[] {
  const joined = text.replace(/\\\r?\n/g, ' ')
  const find = (pattern: RegExp, action: EnvFileStep['action']): EnvFileStep[] =>
    [...joined.matchAll(pattern)].map(([, typed = '']) => ({path: resolve(dirname(source), typed), action, source}))
  const addsLineEnd = /\becho(?: +(?:""|''))? *>>/.test(text)
  return [
    ...(text.includes('--env-file') ? find(DOCKER_RUN, 'docker-run') : []),
    ...(text.includes('>>') && !addsLineEnd ? find(APPEND, 'append') : []),
  ]
}
