import type {Scope, ValueType} from '../contract/manifest'
import {isOfType} from '../contract/value-types'
import {wordSet} from '../formats/name-list'
import {looksRandom} from '../formats/shapes/randomness'
import {holdsSecret} from '../secrets/exposure'
import {wordsOf} from '../secrets/names'
import {exposureOf, isPlaceholder, isStrong} from '../secrets/values'
import type {Evidence, ProjectEvidence} from './evidence'

/** A variable as it will be written, with its keys in that order. */
export interface Declaration {
  readonly name: string
  readonly description?: string
  readonly sensitive?: true
  readonly required?: true
  readonly allow_empty?: true
  readonly default?: string
  readonly value?: string
  readonly example?: string
  readonly type?: ValueType
  readonly scope?: Scope | readonly Scope[]
  /** Comment lines to go above it. */
  readonly comments: readonly string[]
}

/** @param fallback The one that this service's entry has. */
export function declareInput(evidence: Evidence, project: ProjectEvidence, fallback: string | undefined): Declaration {
  const {name, description, guard} = evidence
  const secrecy = project.secrecyOf(name)
  const isSafe = (text: string | undefined): text is string =>
    !!text && !isStrong(exposureOf(text, secrecy)) && !project.hasSecret(text)
  const committed = project.committed.get(name) ?? []
  const type = typeOf(name, [...evidence.seen, ...committed, evidence.fallback ?? ''].filter(Boolean))
  const isSecret =
    (secrecy === 'guessed' && (type ?? 'url') === 'url') ||
    evidence.seen.some((text) => isStrong(exposureOf(text, 'unknown'))) ||
    (fallback !== undefined && secrecy === 'unknown' && looksRandom(fallback) && project.hasSecret(fallback))

  // A declared secret may have no literal at all, so marking this one would make its development value an error.
  const mustSurvive = isSecret && committed.some((text) => !isStrong(exposureOf(text, 'guessed')))
  const sensitive = isSecret && !mustSurvive
  const own = guard || sensitive || !isSafe(fallback) ? undefined : fallback
  const shown = evidence.example
  const isShown =
    isSafe(shown) &&
    shown !== own &&
    !looksRandom(shown, 16) &&
    !holdsSecret(shown, project.secrecyOf) &&
    (exposureOf(shown, secrecy)?.grade ?? 'placeholder') === 'placeholder'
  return {
    name,
    description,
    sensitive: sensitive || undefined,
    required: guard ? true : undefined,
    allow_empty: guard === '?' || undefined,
    default: own,
    example: isShown && !(type && isPlaceholder(shown)) ? shown : undefined,
    type,
    comments: mustSurvive
      ? ['envctl-ignore unmarked-secret: it has a development value, which sensitive: true would forbid']
      : [],
  }
}

const QUANTITIES = wordSet(
  'COUNT WORKERS THREADS RETRIES CONNECTIONS CONCURRENCY REPLICAS SECONDS MS MINUTES HOURS DAYS BYTES',
)

/** Only where the name and every value seen agree. */
function typeOf(name: string, values: readonly string[]): ValueType | undefined {
  const last = wordsOf(name).at(-1) ?? ''
  const all = (test: (text: string) => boolean): boolean => values.length > 0 && values.every(test)
  if (all((text) => /^(?:true|false)$/i.test(text))) return 'boolean'
  if (last === 'PORT') return all((text) => isOfType('port', text)) ? 'port' : undefined
  if (/^UR[LI]$/.test(last)) return all((text) => text.includes('://') && isOfType('url', text)) ? 'url' : undefined
  return QUANTITIES.has(last) && all((text) => /^\d+$/.test(text)) ? 'integer' : undefined
}
