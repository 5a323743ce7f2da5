import type {EnvFile} from '../check/facts'
import {concat} from '../collections'
import type {Contract} from '../contract/contract'
import {tokenKind} from '../formats/shapes/tokens'
import {spanIn} from '../formats/text'
import {entryExposure, templateExposure} from '../secrets/exposure'
import {levelOf, type Place} from '../secrets/levels'
import {exposureOf, worst} from '../secrets/values'
import {defineRule, type Report} from './rule'

export const secretInExample = defineRule({
  id: 'secret-in-example',
  severity: 'error',
  summary: 'An example, a template or a manifest holds what looks like a real secret.',
  why: 'These files are committed and shared, and whoever copies them ends up with the same key.',
  details: 'A random value under a guessed name is a warning. Placeholders and weak passwords are fine here.',
  *check({envFiles, contract}) {
    const hint = 'Leave it empty or write a placeholder such as change-me. If it was ever real, revoke it.'
    for (const file of envFiles)
      if (file.kind !== 'local') yield* secretsIn(file, 'example', contract, `in this ${file.kind}`, hint)

    for (const {name, at, example, default: fallback, value} of concat(contract.variables.values())) {
      if (!example && !fallback && !value) continue
      const secrecy = contract.secrecyOf(name)
      const literals = [example, fallback].map((stated) => stated && exposureOf(stated.text, secrecy))
      const exposure = worst([...literals, value && templateExposure(value.template, secrecy, contract.secrecyOf)])
      const severity = levelOf('example', exposure)
      if (severity)
        yield {at, variable: name, severity, message: `${name} holds ${exposure?.what} in the manifest`, hint}
    }
  },
})

/** The secrets in an env file's entries, commented-out ones and stray lines included. */
export function* secretsIn(
  envFile: EnvFile,
  place: Place,
  contract: Contract,
  where: string,
  hint: string,
): Generator<Report> {
  const {file, entries, commented, fragments} = envFile
  for (const [index, entry] of [...entries, ...commented].entries()) {
    const exposure = entryExposure(file.text, entry, contract.secrecyOf)
    // A commented-out line shows how to set a variable, as an example does.
    const severity = levelOf(index < entries.length ? place : 'example', exposure)
    const variable = entry.name || undefined
    if (!severity) continue
    yield {
      at: spanIn(file, entry.key),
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
