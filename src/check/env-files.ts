import {literalOf} from '../formats/compose/interpolation'
import type {Reader} from '../formats/env/entry'
import {DEFAULT_READERS} from '../formats/env/file'
import {hasBareCrLines} from '../formats/text'
import {basename} from '../paths'
import {isEnvKind, kindOf, modelFor} from '../workspace/kinds'
import type {Store} from '../workspace/store'
import type {EnvFile} from './facts'
import type {Item} from './inventory'

/**
 * @param item Undefined for a file that only a compose file or a flag names.
 * @param used How compose files read it.
 * @param isGoverned Whether a contract governs it. Where none does, a template with values is an example.
 */
export function readEnvFile(
  store: Store,
  path: string,
  item: Item | undefined,
  used: ReadonlySet<Reader> | undefined,
  isGoverned: boolean,
): EnvFile | undefined {
  const byName = item?.kind ?? kindOf(basename(path))
  const named = isEnvKind(byName) ? byName : 'local'
  store.text(path, named === 'local')
  const readers = item?.readers ?? (used?.has('docker') ? [...used] : DEFAULT_READERS)
  const document = store.envFor(path, readers)
  if (!document) return undefined

  const {file, statements, problems} = document
  const names = new Set(statements.map(({name}) => name))
  for (const {start} of problems) {
    const meant = /^(?:export\s+)?([\w.-]+)/.exec(file.text.slice(start, start + 256))?.[1]
    if (meant) names.add(meant)
  }
  if (hasBareCrLines(file.text)) for (const [name] of file.text.matchAll(/(?<=\r)[\w.-]+(?==)/g)) names.add(name)
  const hasValues =
    named === 'template' && !isGoverned && statements.some(({value}) => value && literalOf(value) !== '')
  return {
    path,
    ...document,
    kind: hasValues ? 'example' : named,
    readers,
    status: store.workspace.status(path),
    names,
    standsFor: named === 'local' ? undefined : (modelFor(basename(path)) ?? '.env'),
    claimed: item?.claimed ?? false,
  }
}

/** The names that a file declares: those that it sets, and those that it shows commented out. */
export function declaredBy(file: EnvFile): string[] {
  return [...file.names, ...file.commented.map(({name}) => name)]
}
