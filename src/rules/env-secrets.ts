import type {Facts} from '../facts/facts'
import type {EnvDocument} from '../formats/env/file'
import {tokenKind} from '../formats/shapes/tokens'
import {spanIn} from '../formats/text'
import {entryExposure} from '../secrets/exposure'
import {levelOf, type Place} from '../secrets/levels'
import type {Report} from './rule'

/** The secrets in an env file's entries, commented-out ones and stray lines included. */
export function* secretsIn(
  {file, fragments, entries, commented}: EnvDocument,
  place: Place,
  {contract}: Facts,
  where: string,
  hint: string,
): Generator<Report> {
  const inactive = new Set(commented)
  for (const entry of [...entries, ...commented]) {
    const exposure = entryExposure(file.text, entry, contract.secrecyOf)
    if (!exposure) continue
    // A commented-out line shows how to set a variable, as an example does.
    const severity = levelOf(inactive.has(entry) ? 'example' : place, exposure)
    const variable = entry.name || undefined
    if (!severity) continue
    yield {
      at: spanIn(file, entry.key),
      variable,
      severity,
      message: `${variable ?? 'This line'} holds ${exposure.what} ${where}`,
      hint,
    }
  }
  for (const {start, end} of fragments) {
    const kind = tokenKind(file.text.slice(start, end))
    if (kind) yield {at: {file, start, end: start}, message: `This line holds ${kind} ${where}`, hint}
  }
}
