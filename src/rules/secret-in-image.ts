import type {Severity} from '../api'
import type {ImageBuild} from '../check/facts'
import {referencesIn} from '../formats/compose/interpolation'
import {isAssignment} from '../formats/compose/model'
import type {Setting} from '../formats/dockerfile/stages'
import {literalOfWord} from '../formats/dockerfile/words'
import type {Binding} from '../formats/env/values'
import {looksLikeData} from '../formats/shapes/names'
import {templateExposure, wordExposure} from '../secrets/exposure'
import {levelOf} from '../secrets/levels'
import {isSecret, stricter, type Secrecy, type SecrecyOf} from '../secrets/secrecy'
import {exposureOf, isStrong, worst} from '../secrets/values'
import {defineRule, type Report} from './rule'

interface Leak {
  readonly severity: Severity
  readonly how: string
}

export const secretInImage = defineRule({
  id: 'secret-in-image',
  severity: 'error',
  summary: 'ENV or ARG puts a secret into an image.',
  why: "Anyone who can pull the image can read its ENV, and its history shows each ARG's value.",
  details:
    'A stage is shipped if it is the last one, a compose build.target, or an ancestor of either. In other stages, and for a placeholder, a guessed name gives a warning. Secrecy follows the value through ENV and build.args, and is reported once for each stage, where the value enters it.',
  *check({images, contract}) {
    for (const {builds, place} of images) {
      for (const build of builds) {
        for (const report of leaksIn(build, contract.secrecyOf))
          yield {...report, at: place(report.at), also: report.also?.map(place)}
      }
    }
  },
})

function* leaksIn(build: ImageBuild, secrecyOf: SecrecyOf): Generator<Report> {
  /** Values that come from outside the Dockerfile, and values that already have a finding. */
  const external = new Set<Binding | undefined>()
  const reported = new Set<Binding | undefined>()

  for (const stage of build.stages) {
    const isShipped = build.isShipped(stage)
    const args = new Set<string>()
    for (const setting of stage.settings) {
      const {instruction, binding, pair} = setting
      const sources = binding.inputs.map((input) => input.binding)
      const fromOutside = isOpen(setting) || sources.some((source) => external.has(source))
      if (fromOutside) external.add(binding)

      const isEcho =
        sources.some((source) => reported.has(source)) || (instruction.keyword === 'ARG' && args.has(pair.name))
      const leak = literalLeak(setting, isShipped, isEcho, secrecyOf)
      const other = isEcho || !fromOutside ? undefined : outsideLeak(setting, isShipped, secrecyOf)
      const found = leak?.severity === 'error' ? leak : (other ?? leak)
      if (found ?? isEcho) reported.add(binding)
      if (!found) continue
      if (instruction.keyword === 'ARG') args.add(pair.name)
      yield report(setting, found, isShipped)
    }
  }
  const used = new Set(build.stages.flatMap(({settings}) => settings.map(({global}) => global)))
  for (const setting of build.globals) {
    const leak = used.has(setting) ? undefined : literalLeak(setting, false, false, secrecyOf)
    if (leak) yield report(setting, {...leak, how: 'has a secret as its default in the Dockerfile'}, true)
  }
}

/** An ARG with no default, an empty one, or one that compose feeds, exists to take a value from outside. */
function isOpen({instruction, binding, fedBy, global}: Setting): boolean {
  if (instruction.keyword !== 'ARG') return false
  return fedBy !== undefined || (global ? isOpen(global) : !binding.value)
}

function literalLeak(
  {instruction, pair, binding, global}: Setting,
  isShipped: boolean,
  isEcho: boolean,
  secrecyOf: SecrecyOf,
): Leak | undefined {
  const secrecy = secrecyOf(pair.name)
  const word = pair.value ?? global?.pair.value
  const isTyped = !isEcho && !isFed(binding)
  const exposure = worst([
    word && wordExposure(word, secrecy, secrecyOf),
    // `ENV PASSWORD=$PLAIN` is as literal as the default of PLAIN.
    isTyped && binding.value && word && literalOfWord(word) === undefined
      ? exposureOf(binding.value, secrecy)
      : undefined,
  ])
  const severity = levelOf(isShipped ? 'shipped stage' : 'other stage', exposure)
  const what = exposure?.grade === 'weak' && !exposure.what.includes('password') ? '' : `, as ${exposure?.what}`
  return severity && {severity, how: `is baked into the image by ${instruction.keyword}${what}`}
}

function isFed({origin, inputs}: Binding, depth = 0): boolean {
  return (
    origin !== 'dockerfile' ||
    depth > 3 ||
    inputs.slice(0, 8).some(({binding}) => !binding?.value || isFed(binding, depth + 1))
  )
}

function outsideLeak(setting: Setting, isShipped: boolean, secrecyOf: SecrecyOf): Leak | undefined {
  const {instruction, pair} = setting
  const own = secrecyOf(pair.name)
  const [source, carried] = carriedSecret(setting.global ?? setting, secrecyOf)
  const secrecy = own === 'public' && carried !== 'declared' ? own : stricter(own, carried)
  if (!isSecret(secrecy)) return undefined
  const via = source && source !== pair.name && !isSecret(own) ? `gets the secret ${source}, and ` : ''
  const effect =
    instruction.keyword === 'ARG'
      ? "is passed by ARG, which leaves its value in the image's history"
      : 'is baked into the image by ENV'
  return {severity: isShipped || secrecy === 'declared' ? 'error' : 'warning', how: via + effect}
}

/** The secret that compose's `build.args`, or another global ARG, passes under this name. */
function carriedSecret(
  {fedBy, binding, instruction}: Setting,
  secrecyOf: SecrecyOf,
): [name: string | undefined, secrecy: Secrecy] {
  const template = fedBy && isAssignment(fedBy) ? (fedBy.entry.value ?? []) : []
  const passed = referencesIn(template).filter(({operator}) => !operator?.endsWith('+'))
  const names = [
    ...passed,
    ...(instruction.keyword === 'ARG' ? binding.inputs.filter((input) => input.binding) : []),
  ].map(({name}) => name)
  const name = names.find((one) => secrecyOf(one) === 'declared') ?? names.find((one) => isSecret(secrecyOf(one)))
  if (name !== undefined) return [name, secrecyOf(name)]
  return [undefined, isStrong(templateExposure(template, 'unknown', secrecyOf)) ? 'guessed' : 'unknown']
}

function report({binding, pair, instruction, global}: Setting, {severity, how}: Leak, isShipped: boolean): Report {
  const variable = /^[\w.-]+$/.test(pair.name) && !looksLikeData(pair.name) ? pair.name : undefined
  const mount = `RUN --mount=type=secret,id=${variable?.toLowerCase() ?? 'name'},env=${variable ?? 'NAME'}`
  return {
    at: binding.at as Report['at'],
    variable,
    severity,
    message: `${variable ?? 'A secret'} ${how}${isShipped ? '' : ' (this stage is not shipped, but the build cache keeps it)'}`,
    hint: instruction.keyword === 'ENV' ? `Pass it at run time, or use ${mount}` : `Remove the ARG, and use ${mount}`,
    also: global?.binding.at && [global.binding.at],
  }
}
