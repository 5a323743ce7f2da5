// Which names a Makefile or a script gives Compose. This holds with no scan too, and reads nothing until it is asked.
import {once} from '../collections'
import type {Project} from '../contract/projects'
import {composeSettingsIn, scriptKindOf} from '../formats/outside/scripts'
import {isOwnCode} from '../formats/source/paths'
import {basename, dirname, relative} from '../paths'
import {readable} from '../workspace/disk'
import type {Workspace} from '../workspace/workspace'

export interface Wrapper {
  readonly path: string
  /** If not, it only writes the names into `.env`. */
  readonly callsCompose: boolean
}

/** The scripts that set a name for a compose file. */
export type WrappersOf = (name: string, composePath: string) => Wrapper[]

const DEFAULT_FILE = /^(?:docker-)?compose(?:\.override)?\.ya?ml$/

export function wrappersIn(workspace: Workspace, {paths, folder}: Project): WrappersOf {
  const scripts = once(() => {
    const own = paths.filter((path) => scriptKindOf(path) && isOwnCode(relative(folder, path)))
    workspace.prefetch(own)
    return own.flatMap((path) => {
      const file = readable(workspace.read(path))
      if (!file) return []
      const {callsCompose, names} = composeSettingsIn(file.text, scriptKindOf(path) ?? 'shell')
      return names.length > 0 ? {path, callsCompose, text: file.text, names: new Set(names.map(({text}) => text))} : []
    })
  })
  return (name, composePath) => scripts().filter((script) => script.names.has(name) && isFor(composePath, script))
}

/** A script is for the default files beside it or one folder up, and for those that it names. */
function isFor(composePath: string, {path, text, callsCompose}: Wrapper & {text: string}): boolean {
  const folder = dirname(composePath)
  const name = basename(composePath)
  const isNear = [dirname(path), dirname(dirname(path))].includes(folder)
  const isDefault = DEFAULT_FILE.test(name)
  if (text.includes(name) && !isDefault) return true
  const named = text.match(/(?:-f|--file)[ =]\S{1,200}\.ya?ml/g) ?? []
  const mayBeMeant = isDefault
    ? named.length === 0 || text.includes(name) || /compose (?:up|run|build)/.test(text)
    : !callsCompose || /(?:-f|--file) \S{0,200}[${]/.test(text)
  return (
    mayBeMeant &&
    (isNear || text.includes(`${basename(folder)}/`) || text.includes(`cd ${relative(dirname(path), folder)}`))
  )
}
