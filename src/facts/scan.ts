import {cached} from '../collections'
import type {Contract} from '../contract/contract'
import type {Project} from '../contract/projects'
import {entriesOf, type ComposeFile} from '../formats/compose/file'
import {languageOf} from '../formats/source/languages'
import {mentionTracker} from '../formats/source/mentions'
import {isOwnCode, mayUseVariables} from '../formats/source/paths'
import type {TextFile} from '../formats/text'
import {applyEdits} from '../formats/yaml/edit'
import {isGenerated} from '../generate/header'
import {dirname, relative, resolve, upward} from '../paths'
import {globMatcher} from '../workspace/globs'
import type {Workspace} from '../workspace/workspace'
import type {DeclaredByFolder, DeclaredNames} from './declared'
import type {ProjectFiles} from './files'
import type {Occurrence} from './occurrences/occurrence'
import {sourceOccurrences} from './occurrences/source'

export interface Scan {
  /** The source files that were read, each with what its names are held against. */
  readonly files: ReadonlyMap<string, DeclaredNames>
  readonly reads: readonly Occurrence[]
  /** The declared names that nothing mentions. */
  readonly unmentioned: ReadonlySet<string>
}

/** Finds the reads in a project's source, and the declared names that nothing mentions. */
export function scanProject(
  workspace: Workspace,
  project: Project,
  {envFiles, composeFiles, byFolder}: ProjectFiles,
  outputs: ReadonlySet<string>,
): Scan {
  const {folder, settings, contract} = project
  const inScope = settings.scan ? globMatcher(folder, settings.scan) : () => true
  const read = (path: string): TextFile | undefined => {
    const content = workspace.read(path)
    return content && 'text' in content && !isGenerated(content.text) ? content : undefined
  }
  const sources = project.paths.filter((path) => languageOf(path) && isOwnCode(relative(folder, path)) && inScope(path))
  workspace.prefetch(sources)
  const examples = envFiles.filter(({kind}) => kind !== 'local')
  const mentions = mentionTracker([
    ...contract.variables.keys(),
    ...examples.flatMap(({entries}) => entries.map(({name}) => name)),
  ])
  const inFolder = new Map<string, DeclaredNames>()
  const files = new Map<string, DeclaredNames>()
  const reads: Occurrence[] = []
  for (const path of sources) {
    const file = read(path)
    const language = languageOf(path)
    if (!file || !language) continue
    files.set(
      path,
      cached(inFolder, dirname(path), () => declaredForSource(byFolder, dirname(path), folder)),
    )
    mentions.search(withoutMarked(file.text), language)
    for (const occurrence of sourceOccurrences(file, language)) reads.push(occurrence)
  }

  // Before a name is called unused, everything else gets a look: tests, scripts, pipelines and configuration.
  const done = new Set([
    ...sources,
    ...project.manifestPaths,
    ...envFiles.map(({path}) => path),
    resolve(folder, settings.baseline ?? ''),
  ])
  const others =
    mentions.left.size === 0 ? [] : project.paths.filter((path) => !done.has(path) && mayUseVariables(path))
  workspace.prefetch(others)
  for (const path of others) {
    if (mentions.left.size === 0) break
    const output = outputs.has(path) ? composeFiles.find((use) => use.compose.file.path === path) : undefined
    const text = output ? withoutEntries(output.compose, contract) : read(path)?.text
    if (text !== undefined && !isGenerated(text) && !text.includes('"envctl-baseline"'))
      mentions.search(withoutMarked(text), languageOf(path))
  }
  return {files, reads, unmentioned: mentions.left}
}

function declaredForSource({above}: DeclaredByFolder, folder: string, top: string): DeclaredNames {
  const own = above(folder)
  return own.isContract ? own : {...own, outer: [...new Set([...upward(folder, top)].map(above))]}
}

function withoutMarked(text: string): string {
  const begin = text.indexOf('envctl:begin')
  const end = begin < 0 ? -1 : text.indexOf('envctl:end', begin)
  return end < 0 ? text : text.slice(0, begin) + text.slice(end)
}

/** A compose file that `generate` keeps up to date, without the entries that it writes there. */
function withoutEntries(compose: ComposeFile, contract: Contract): string {
  const written = entriesOf(compose).filter(({name}) => contract.variables.has(name))
  const cuts = written.map(({key, scalar}) => ({
    start: key.start,
    end: Math.max(key.end, (scalar.alias ?? scalar).end),
    text: '',
  }))
  return applyEdits(compose.file.text, cuts)
}
