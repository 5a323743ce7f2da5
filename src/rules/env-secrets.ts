import type {EnvFile} from '../facts/env-files'
import type {Facts} from '../facts/facts'
import {occurrencesIn} from '../facts/occurrences'
import {tokenKind} from '../formats/shapes/tokens'
import {entryExposure} from '../secrets/exposure'
import {levelOf, type Place} from '../secrets/levels'
import type {Report} from './rule'

/** The secrets in an env file's entries, commented-out ones and stray lines included. */
export function* secretsIn(
  envFile: EnvFile,
  place: Place,
  {contract, occurrences}: Facts,
  where: string,
  hint: string,
): Generator<Report> {
  const {file, fragments} = envFile
  for (const {kind, at, entry} of occurrencesIn(occurrences, file.path, 'env-entry', 'env-comment')) {
    const exposure = entryExposure(file.text, entry, contract.secrecyOf)
    // A commented-out line shows how to set a variable, as an example does.
    const severity = levelOf(kind === 'env-entry' ? place : 'example', exposure)
    const variable = entry.name || undefined
    if (!severity) continue
    yield {
      at,
      variable,
      severity,
      message: `${variable ?? 'This line'} holds ${exposure?.what} ${where}`,
      hint,
    }
  }
  for (const {start, end} of fragments) {
    const kind = tokenKind(file.text.slice(start, end))
    if (kind) yield {at: {file, start, end: start}, message: `This line holds ${kind} ${where}`, hint}
  }
}
