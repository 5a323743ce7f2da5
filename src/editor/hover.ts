// What is said of a variable under the cursor. It is drawn from manifests, examples and compose files, and holds no
// value from a local file, and none of a secret.
import {isSecretName} from '../contract/contract'
import {whereRequired} from '../contract/manifest'
import type {OpenProject} from '../contract/open'
import {governing} from '../contract/selection'
import {containerLayers} from '../facts/containers'
import type {Facts} from '../facts/facts'
import {occurrencesOf} from '../facts/occurrences'
import {fallbackOf, isGuard} from '../formats/compose/interpolation'
import {commentAfter, commentsAbove} from '../formats/env/comments'
import type {Binding} from '../formats/env/values'
import {printableName} from '../formats/shapes/names'
import {placeName} from '../formats/text'
import {inlineCode} from '../report/markdown'
import {describe} from '../secrets/description'
import {mayBeSecret, valueExposure} from '../secrets/exposure'
import {listOf} from '../wording'
import type {Analysis} from './analysis'

const MAX_SERVICES = 12

export function hoverText({opened, facts}: Analysis, name: string): string {
  const services = deliveries(opened, facts, name)
  const listed =
    services.length > MAX_SERVICES
      ? [...services.slice(0, MAX_SERVICES - 1), `and ${services.length - MAX_SERVICES + 1} more`]
      : services
  const lacking = facts.models.length > 0 ? 'No service gets it under this name.' : ''
  return [`**${inlineCode(name)}**`, ...summaryOf(facts, name), listed.map((line) => `- ${line}`).join('\n') || lacking]
    .filter(Boolean)
    .join('\n\n')
}

/** The description, and a line of traits. */
export function summaryOf(facts: Facts, name: string): string[] {
  const {contract, occurrences} = facts
  const [variable] = governing(contract.variables.get(name) ?? [])
  const references = occurrencesOf(occurrences, name, 'compose-reference')
  const isSecret = isSecretName(contract, name)
  const isMasked =
    isSecret || references.some(({entryName}) => entryName !== undefined && isSecretEntry(facts, entryName))
  const fallback = variable
    ? variable.default?.text
    : references.map(({use}) => fallbackOf(use.reference)).find(Boolean)
  const required = variable ? whereRequired(variable) : references.some(({use}) => !use.outer && isGuard(use.reference))
  const traits = [
    variable?.type && `Type ${inlineCode(variable.type)}`,
    variable?.enum && !isSecret && `One of ${variable.enum.map(inlineCode).join(', ')}`,
    required === true && 'Required',
    typeof required === 'object' && `Required in ${listOf(required)}`,
    required === false &&
      variable &&
      (variable.value ? 'A fixed value' : variable.requiredIf ? 'Required on a condition' : 'Optional'),
    fallback !== undefined && (isMasked || mayBeSecret(fallback) ? 'Has a default' : `Default ${inlineCode(fallback)}`),
    isSecret && 'Secret',
    variable?.deprecated !== undefined && 'Deprecated',
  ]
  const description = variable?.description ?? commentOn(facts, name)
  return [description && !mayBeSecret(description) ? description : '', traits.filter(Boolean).join(' · ')].filter(
    Boolean,
  )
}

/** By its name, or by what is typed in it, as in a URL with a password. */
function isSecretEntry({contract, occurrences}: Facts, name: string): boolean {
  const entries = occurrencesOf(occurrences, name, 'compose-entry')
  return (
    isSecretName(contract, name) ||
    entries.some(({entry: {value}}) => value && valueExposure(name, value, contract.secrecyOf))
  )
}

function commentOn({occurrences, envFilesByPath}: Facts, name: string): string | undefined {
  return occurrencesOf(occurrences, name, 'env-entry', 'env-comment')
    .filter(({at}) => envFilesByPath.get(at.file.path)?.kind !== 'local')
    .map(({at: {file}, entry}) =>
      describe(commentsAbove(file.text, entry), commentAfter(file.text, entry), () => false),
    )
    .find(Boolean)
}

function deliveries({cwd, store}: OpenProject, {models}: Facts, name: string): string[] {
  const place = ({at}: Binding): string | undefined => at && inlineCode(placeName(cwd, at))
  const lines = models.flatMap((model) =>
    [...model.services.values()].flatMap((service) => {
      const layers = containerLayers(model, service, store, new Map(), [])
      const [own] = layers.get(name) ?? []
      const source = own?.inputs.find((input) => input.name === name)?.binding
      const from = source && place(source)
      const inside = [...layers].filter(
        ([other, [top]]) => other !== name && top?.inputs.some((input) => input.name === name),
      )
      return [
        ...(own
          ? [
              `${inlineCode(service.name)} gets it from ${place(own) ?? 'Compose'}${from ? `, which takes it from ${from}` : ''}`,
            ]
          : []),
        ...(inside.length > 0
          ? [
              `${inlineCode(service.name)} gets it inside ${listOf(inside.flatMap(([other]) => (printableName(other) ? inlineCode(other) : [])))}`,
            ]
          : []),
      ]
    }),
  )
  return [...new Set(lines)]
}
