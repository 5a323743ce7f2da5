// Where each name stands, and in what role. Each format gives its occurrences once, and all else asks here.
import {cached, concat, groupBy, once} from '../../collections'
import type {Manifest} from '../../contract/manifest'
import type {ComposeFile} from '../../formats/compose/file'
import type {ComposeModel} from '../../formats/compose/model'
import type {Image} from '../images/image'
import {composeOccurrences, receiversIn} from './compose'
import {composeTextOccurrences} from './compose-text'
import {dockerfileOccurrences} from './dockerfile'
import {envOccurrences, type IndexedEnvFile} from './env'
import {exampleOccurrences, keptOccurrences, manifestOccurrences} from './manifest'
import type {Occurrence, OccurrenceKind} from './occurrence'

type Groups<K> = ReadonlyMap<K, readonly Occurrence[]>

export interface OccurrenceIndex {
  readonly all: readonly Occurrence[]
  readonly byKind: Groups<OccurrenceKind>
  readonly byName: () => Groups<string>
  /** Those of one kind, or of all. */
  readonly byPath: (kind?: OccurrenceKind) => Groups<string>
}

export interface IndexedFiles {
  readonly manifests: readonly Manifest[]
  readonly envFiles: readonly IndexedEnvFile[]
  readonly composeFiles: readonly ComposeFile[]
  /** They say which services get each entry of the compose files. */
  readonly models: readonly ComposeModel[]
  readonly images: readonly Pick<Image, 'dockerfile' | 'inline'>[]
  readonly reads?: readonly Occurrence[]
}

export function indexOccurrences(files: IndexedFiles): OccurrenceIndex {
  const receivers = receiversIn(files.models)
  const all = concat<Occurrence>([
    ...files.manifests.map(manifestOccurrences),
    keptOccurrences(files.manifests),
    exampleOccurrences(files.manifests),
    ...files.envFiles.map(envOccurrences),
    ...files.composeFiles.map((compose) => composeOccurrences(compose, receivers.get(compose.file))),
    ...files.composeFiles.map(composeTextOccurrences),
    ...files.images.map(dockerfileOccurrences),
    files.reads ?? [],
  ])
  const byKind = groupBy(all, ({kind}) => kind)
  const paths = new Map<OccurrenceKind | undefined, Groups<string>>()
  return {
    all,
    byKind,
    byName: once(() => groupBy(all, ({name}) => name)),
    byPath: (kind) => cached(paths, kind, () => groupBy(kind ? (byKind.get(kind) ?? []) : all, ({at}) => at.file.path)),
  }
}

function only<K extends OccurrenceKind>(occurrences: readonly Occurrence[] = [], kinds: readonly K[]): Occurrence<K>[] {
  return occurrences.filter(({kind}) => kinds.includes(kind as K)) as Occurrence<K>[]
}

export function occurrencesOf<K extends OccurrenceKind>(
  index: OccurrenceIndex,
  name: string,
  ...kinds: K[]
): Occurrence<K>[] {
  return only(index.byName().get(name), kinds)
}

/** In a file, each kind is in the order in which it is typed. */
export function occurrencesIn<K extends OccurrenceKind>(
  index: OccurrenceIndex,
  path: string,
  ...kinds: K[]
): readonly Occurrence<K>[] {
  if (kinds.length > 1) return only(index.byPath().get(path), kinds)
  return (index.byPath(kinds[0]).get(path) ?? []) as readonly Occurrence<K>[]
}

export function allOccurrences<K extends OccurrenceKind>(
  index: OccurrenceIndex,
  ...kinds: K[]
): readonly Occurrence<K>[] {
  if (kinds.length > 1) return only(index.all, kinds)
  return (index.byKind.get(kinds[0] as K) ?? []) as readonly Occurrence<K>[]
}

/** In the compose files that a model loads. */
export function occurrencesInModel<K extends OccurrenceKind>(
  index: OccurrenceIndex,
  {loaded}: ComposeModel,
  ...kinds: K[]
): Occurrence<K>[] {
  return concat([...loaded.keys()].map(({file}) => occurrencesIn(index, file.path, ...kinds)))
}

/** The variables from which Compose fills these secrets and configs. It needs none for one that no service takes. */
export function sourcesOf(
  index: OccurrenceIndex,
  model: ComposeModel,
  mounts: readonly string[] = [],
): Occurrence<'compose-source'>[] {
  if (mounts.length === 0) return []
  // Of two files that define one secret, the later wins.
  const sources = new Map(occurrencesInModel(index, model, 'compose-source').map((one) => [one.mount, one]))
  return mounts.flatMap((mount) => sources.get(mount) ?? [])
}
