import type {ComposeUse, EnvFile, Facts, Standard} from '../check/facts'
import {hasStandard} from '../check/standards'
import {isAmbient, isSetByWrapper} from '../contract/ambient'
import {entriesOf} from '../formats/compose/file'
import {isGuard} from '../formats/compose/interpolation'
import {looksLikeData} from '../formats/shapes/names'
import {spanIn, type Span} from '../formats/text'
import {didYouMean} from '../wording'
import {misplacedIn} from './misplaced-variable'
import {defineRule, type Report} from './rule'

/** Suggestions compare every name with every other, which would take long on a very large file. */
const MAX_COMPARISONS = 500_000

type Undeclared = (name: string, at: Span, standard: Standard, verb: string) => Report[]

export const undeclaredVariable = defineRule({
  id: 'undeclared-variable',
  severity: 'error',
  summary: 'A name in an env file, a compose file or scanned source is not in the contract.',
  why: 'It is a typo, a leftover, or a new variable that nobody else has been told about.',
  details:
    'It is a warning in a local file, and everywhere with no manifest. With no manifest, a compose reference with a fallback and a key-only entry are fine.',
  *check(facts) {
    const undeclared = reporter(facts)
    for (const file of facts.envFiles) {
      const standard = facts.standardOf(file)
      for (const {name, key} of file.entries) {
        for (const report of undeclared(name, spanIn(file.file, key), standard, 'is set here')) {
          yield file.kind === 'local' ? {...report, severity: 'warning'} : report
        }
      }
    }
    for (const use of facts.composeFiles) yield* inCompose(use, facts, undeclared)
    for (const {name, at, standard} of facts.scan?.unknown ?? []) {
      const home = standard.standIns[0]?.path ?? ''
      for (const report of undeclared(name, at, standard, 'is read here'))
        yield {...report, cause: `source\0${home}\0${name}`}
    }
  },
})

function* inCompose(use: ComposeUse, facts: Facts, undeclared: Undeclared): Generator<Report> {
  const {compose, standard, models} = use
  if (models.length === 0 || facts.staleOutputs.some(({path}) => path === compose.file.path)) return
  const unknown = compose.references.filter(({reference}) => !standard.names.has(reference.name))
  // With no manifest, a name that is set in the wrong place has a finding of its own, which says more.
  const misplaced = new Set(
    standard.isContract || unknown.length === 0 ? [] : misplacedIn(use, facts).map(({name}) => name),
  )
  for (const {reference, outer, accidental, ...range} of unknown) {
    const isNeeded = !outer && (!reference.operator || isGuard(reference)) && !isSetByWrapper(reference.name)
    if (accidental || misplaced.has(reference.name) || !(standard.isContract || isNeeded)) continue
    yield* undeclared(reference.name, spanIn(compose.file, range), standard, 'is used here')
  }
  if (!standard.isContract || compose.yaml.problems.length > 0) return
  for (const {name, key, value} of entriesOf(compose)) {
    if (!value && /^[\w.-]+$/.test(name))
      yield* undeclared(name, spanIn(compose.file, key), standard, 'is passed on here')
  }
}

const sizeOf = ({entries, commented}: EnvFile): number => entries.length + commented.length

function reporter({show}: Facts): Undeclared {
  let budget = MAX_COMPARISONS
  return (name, at, standard, verb) => {
    const {names, isContract, standIns} = standard
    if (names.has(name) || !hasStandard(standard) || name === '' || isAmbient(name) || looksLikeData(name)) return []
    const guess = (budget -= names.size) > 0 ? didYouMean(name, names) : ''
    // Of several variants, the one that lists the most is the likeliest place for another name.
    const variants = standIns.filter(({standsFor}) => standsFor).sort((a, b) => sizeOf(b) - sizeOf(a))
    const plain = standIns.find(({standsFor}) => standsFor === '.env')
    const example = plain ?? variants[0] ?? standIns[0]
    const home = isContract || !example ? undefined : show(example.path)
    const remedy = home
      ? `add it to ${home}, commented out if it is optional`
      : 'declare it in a manifest, or remove it'
    return [
      {
        at,
        variable: name,
        severity: isContract ? 'error' : 'warning',
        message: `${name} ${verb}, but ${home ? `is not in ${!plain && variants.length > 1 ? 'any example' : home}` : 'no manifest declares it'}`,
        hint: guess ? `${guess}If not, ${remedy}.` : `${remedy.charAt(0).toUpperCase()}${remedy.slice(1)}.`,
        cause: `${at.file.path}\0${name}`,
      },
    ]
  }
}
