import {cached, once} from '../collections'
import {isAmbient} from '../contract/ambient'
import {entriesOf} from '../formats/compose/file'
import {languageOf} from '../formats/source/languages'
import {mentionTracker} from '../formats/source/mentions'
import {isProvided} from '../formats/source/platform'
import {readsIn} from '../formats/source/reads'
import {spanIn, type TextFile} from '../formats/text'
import {applyEdits} from '../formats/yaml/edit'
import {isGenerated} from '../generate/header'
import {dirname, resolve, upward} from '../paths'
import {globMatcher} from '../workspace/globs'
import type {Workspace} from '../workspace/workspace'
import type {Facts, Scan} from './facts'
import {hasStandard} from './standards'

const TEST_OR_VENDORED_FOLDER =
  /\/(?:tests?|specs?|e2e|cypress|testdata|fixtures?|__\w+__|[\w.]+\.Tests?|vendor|vendored|third[_-]?party|bower_components|site-packages|\.?venv|\.yarn|dist|\.next|\.nuxt)\//
const TEST_OR_BUILT_FILE =
  /(?:[._-](?:\w{0,10}test|spec|e2e|cy|min|bundle|stories)\.\w+|\.d\.[cm]?ts|Tests?\.(?:java|kt|cs|php)|\/(?:test_\w+|conftest|tests)\.py|\/(?:jest|vitest|playwright|cypress)\.[\w.-]+)$/
/** Prose, locks and media name variables without using them. */
const NO_USE =
  /\.(?:mdx?|rst|txt|adoc|lock|sum|snap|map|log|csv|svg|png|jpe?g|gif|webp|ico|pdf|woff2?|ttf|mp[34]|zip|gz|jar|d\.[cm]?ts)$|-lock\.\w+$|\/(?:README|CHANGELOG|LICENSE)[^/]*$/

function isMinified(text: string): boolean {
  return text.length > 2000 && text.split('\n', Math.ceil(text.length / 500) + 1).length <= text.length / 500
}

/** Finds the reads of undeclared names in a project's source, and the declared names that nothing mentions. */
export function scanProject(workspace: Workspace, facts: Facts): Scan {
  const {project, contract, envFiles, standardAbove} = facts
  const {folder, settings} = project
  const inScope = settings.scan ? globMatcher(folder, settings.scan) : () => true
  const read = (path: string): TextFile | undefined => {
    const content = workspace.read(path)
    return content && 'text' in content ? content : undefined
  }
  const skipped = new Map<string, boolean>()
  const isSkipped = (inner: string): boolean => cached(skipped, inner, () => TEST_OR_VENDORED_FOLDER.test(`${inner}/`))
  const sources = project.paths.filter(
    (path) =>
      languageOf(path) &&
      !isSkipped(dirname(path).slice(folder.length)) &&
      !TEST_OR_BUILT_FILE.test(path.slice(path.lastIndexOf('/'))) &&
      inScope(path),
  )
  workspace.prefetch(sources)

  const examples = envFiles.filter(({kind}) => kind !== 'local')
  const mentions = mentionTracker([
    ...contract.variables.keys(),
    ...examples.flatMap(({entries}) => entries.map(({name}) => name)),
  ])
  const isUnknown = unknownTest(facts)
  const unknown: Scan['unknown'][number][] = []
  const files: string[] = []
  for (const path of sources) {
    const file = read(path)
    const language = languageOf(path)
    if (!file || !language || isGenerated(file.text)) continue
    files.push(path)
    mentions.search(withoutMarked(file.text), language)
    const standard = standardAbove(dirname(path))
    if (!hasStandard(standard)) continue
    const reads = readsIn(file.text, language, (name) => !standard.names.has(name) && isUnknown(name, dirname(path)))
    if (reads.length === 0 || isMinified(file.text)) continue
    // Vite gives every project this one.
    const own = reads.filter(({name, start}) => name !== 'BASE_URL' || !file.text.startsWith('meta.env.', start - 9))
    for (const {name, ...range} of own) unknown.push({name, at: spanIn(file, range), standard})
  }

  // Before a name is called unused, everything else gets a look: tests, scripts, pipelines and configuration.
  const done = new Set([
    ...sources,
    ...project.manifestPaths,
    ...envFiles.map(({path}) => path),
    resolve(folder, settings.baseline ?? ''),
  ])
  const others = mentions.left.size === 0 ? [] : project.paths.filter((path) => !done.has(path) && !NO_USE.test(path))
  workspace.prefetch(others)
  for (const path of others) {
    if (mentions.left.size === 0) break
    const text = withoutEntries(path, facts) ?? read(path)?.text
    if (text !== undefined && !isGenerated(text) && !text.includes('"envctl-baseline"'))
      mentions.search(withoutMarked(text), languageOf(path))
  }
  return {unknown, unmentioned: mentions.left, files}
}

/** With no manifest, an example further up also counts, and so does what compose or a Dockerfile sets by itself. */
function unknownTest({project, standardAbove, composeFiles, images}: Facts): (name: string, folder: string) => boolean {
  const supplied = once(() => {
    const entries = composeFiles.flatMap(({compose}) => entriesOf(compose))
    const pairs = images.flatMap(({dockerfile}) => dockerfile.instructions.flatMap((instruction) => instruction.pairs))
    return new Set([...entries, ...pairs].map(({name}) => name))
  })
  const known = new Map<string, boolean>()
  return (name, folder) => {
    if (cached(known, name, () => isAmbient(name) || isProvided(name))) return false
    if (standardAbove(folder).isContract) return true
    return (
      !supplied().has(name) &&
      ![...upward(folder, project.folder)].some((above) => standardAbove(above).names.has(name))
    )
  }
}

function withoutMarked(text: string): string {
  const begin = text.indexOf('envctl:begin')
  const end = begin < 0 ? -1 : text.indexOf('envctl:end', begin)
  return end < 0 ? text : text.slice(0, begin) + text.slice(end)
}

/** A compose file that `generate` keeps up to date, without the entries that it writes there. */
function withoutEntries(path: string, {outputs, composeFiles, contract}: Facts): string | undefined {
  const compose = outputs.has(path) ? composeFiles.find((use) => use.compose.file.path === path)?.compose : undefined
  const written = compose && entriesOf(compose).filter(({name}) => contract.variables.has(name))
  return (
    compose &&
    applyEdits(
      compose.file.text,
      written?.map(({key, scalar}) => ({
        start: key.start,
        end: Math.max(key.end, (scalar.alias ?? scalar).end),
        text: '',
      })) ?? [],
    )
  )
}
