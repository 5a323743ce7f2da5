import type {
  ExplainedDeclaration,
  ExplainedInput,
  ExplainedValue,
  ExplainedVariable,
  ExplainResult,
  Layer,
  Location,
} from '../api'
import {visible} from '../formats/escape'
import {listOf} from '../wording'
import {row, WIDTH, wrap} from './columns'

const placeOf = ({file, line}: Location): string => visible(`${file}:${line}`)

function layerText(layer: Layer): string {
  return layer.kind === 'cli' ? '-e' : `${placeOf(layer)} (${layer.kind === 'dockerfile' ? 'ENV' : layer.kind})`
}

function inputText(input: ExplainedInput): string {
  const name = visible(input.name)
  if (input.kind === 'unset') return `${name} is not set`
  if (input.kind === 'default') return `from the fallback for ${name}`
  if (input.file !== null) return `from ${name} in ${placeOf(input)}`
  return `from ${name}${input.kind === 'compose' ? ', which Compose sets' : ' in the shell'}`
}

function valueText({value, masked}: ExplainedValue): string {
  return masked ? '(masked)' : value === null ? '(not set)' : value === '' ? '(empty)' : visible(value)
}

function table(environment: Readonly<Record<string, ExplainedValue>>): string[] {
  const entries = Object.entries(environment)
  const widest = (texts: readonly string[], least: number, most: number): number =>
    texts.reduce((width, {length}) => (length <= most ? Math.max(width, length) : width), least)
  const valueAt =
    4 +
    widest(
      entries.map(([name]) => visible(name)),
      4,
      30,
    )
  const sourceAt =
    valueAt +
    2 +
    widest(
      entries.map(([, value]) => valueText(value)),
      8,
      56 - valueAt,
    )
  const starts = [2, valueAt, sourceAt]
  return [
    ...row(['NAME', 'VALUE', 'SET BY'], starts),
    ...entries.flatMap(([name, explained]) => [
      ...row([visible(name), valueText(explained), layerText(explained.source)], starts),
      ...explained.inputs.flatMap((input) => row([inputText(input)], [sourceAt + 2])),
      ...explained.overridden.flatMap((layer) => row([`overrides ${layerText(layer)}`], [sourceAt + 2])),
    ]),
  ]
}

function declarationText(declaration: ExplainedDeclaration): string[] {
  const {required, requiredIf, sensitive, description, devDefault, random} = declaration
  const cases = [
    typeof required === 'object' ? `in ${required.join(', ')}` : [],
    requiredIf ? `if ${requiredIf}` : [],
  ].flat()
  const need = cases.length > 0 ? `required ${cases.join(', or ')}` : 'optional'
  const fallback = declaration.default === '' ? '(empty)' : (declaration.default ?? (devDefault && '(masked)'))
  const facts = [
    required === true ? 'required' : need,
    sensitive ? 'secret' : [],
    fallback ? `${devDefault ? 'dev_default' : 'default'} ${fallback}` : [],
    random ? `random ${random}` : [],
  ]
  return [
    ...row(['declared', visible(`${placeOf(declaration)}: ${facts.flat().join(', ')}`)], [2, 12]),
    ...(description ? row([visible(description)], [12]) : []),
  ]
}

const USES = {
  dotenv: ['set', 'for interpolation'],
  env_file: ['set', 'in an env_file'],
  environment: ['passed', 'by environment'],
  build_args: ['passed', 'by build.args'],
  reference: ['used', 'in a reference'],
  dockerfile: ['set', 'by ENV or ARG'],
  source: ['read', 'in code'],
} as const

function useText({kind, services = [], ...place}: ExplainedVariable['uses'][number]): string[] {
  const [verb, how] = USES[kind]
  const whose = services.length > 0 ? ` of ${visible(listOf(services))}` : ''
  return row([verb, `${placeOf(place)}, ${how}${whose}`], [2, 12])
}

function variableText(name: string, {declarations, uses}: ExplainedVariable): string[] {
  return [
    ...wrap(visible(name), WIDTH),
    ...(declarations.length > 0 ? declarations.flatMap(declarationText) : ['  declared  in no manifest']),
    ...uses.flatMap(useText),
    ...(uses.length === 0 ? ['  used      nowhere in this project'] : []),
  ]
}

/** What `explain` prints: a table for each service, at most 100 columns wide. */
export function explanationText({services, variables = {}}: ExplainResult): string {
  const named = Object.entries(variables)
  const blocks = named.map(([name, variable]) => variableText(name, variable))
  for (const [service, {environment}] of Object.entries(services)) {
    const reasons = named.flatMap(([name, {absent}]) =>
      Object.hasOwn(absent, service) ? row([visible(`does not get ${name}: ${absent[service]}`)], [2]) : [],
    )
    const rows =
      Object.keys(environment).length > 0 ? table(environment) : reasons.length > 0 ? [] : ['  (no variables)']
    blocks.push([...wrap(visible(service), WIDTH), ...rows, ...reasons])
  }
  return blocks.length > 0 ? `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n` : 'No service is active.\n'
}
