// What `envfile` may put into a file that others get to see.
import type {EnvEntry} from '../formats/env/entry'
import {DEFAULT_READERS, readEnvDocument, type EnvDocument} from '../formats/env/file'
import {dirname} from '../paths'
import {entryExposure} from '../secrets/exposure'
import type {SecrecyOf} from '../secrets/secrecy'
import {typeOnDisk} from '../workspace/disk'
import {gitTop, listGit} from '../workspace/git'
import {destinationOf} from '../workspace/write'

/** Whether a write to the path lands in a file that git tracks. */
export function isTracked(path: string): boolean {
  const destination = destinationOf(path)
  const folder = dirname(destination)
  const top = typeOnDisk(folder) === 'folder' ? gitTop(folder) : undefined
  return top !== undefined && listGit(top, folder)?.tracked.has(destination) === true
}

/** The document with the values of its secrets cut out, the commented-out ones too, and their names. */
export function withoutSecrets(source: EnvDocument, secrecyOf: SecrecyOf): {document: EnvDocument; names: string[]} {
  const {file, entries, commented} = source
  const isSecretEntry = (entry: EnvEntry): boolean =>
    (entryExposure(file.text, entry, secrecyOf)?.grade ?? 'placeholder') !== 'placeholder'
  const secrets = [...entries, ...commented].filter(isSecretEntry).sort((a, b) => b.start - a.start)
  const text = secrets.reduce((rest, {key, end}) => `${rest.slice(0, key.end)}=${rest.slice(end)}`, file.text)
  return {
    document: readEnvDocument({...file, text}, DEFAULT_READERS, false),
    names: entries.filter(isSecretEntry).map(({name}) => name),
  }
}
