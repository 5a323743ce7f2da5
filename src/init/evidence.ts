import {cached} from '../collections'
import {isAmbient, isSetByWrapper} from '../contract/ambient'
import type {Contract} from '../contract/contract'
import type {Facts} from '../facts/facts'
import {allOccurrences, occurrencesIn} from '../facts/occurrences'
import {
  hasFallback,
  isGuard,
  literalOf,
  referencesIn,
  soleReference,
  type Template,
} from '../formats/compose/interpolation'
import type {ComposeModel} from '../formats/compose/model'
import {literalOfWord} from '../formats/dockerfile/words'
import {commentAfter, commentsAbove} from '../formats/env/comments'
import {looksLikeData} from '../formats/shapes/names'
import {dirname, isInside, join, upward} from '../paths'
import {entryExposure, templateExposure} from '../secrets/exposure'
import {guessSecrecy} from '../secrets/names'
import type {SecrecyOf} from '../secrets/secrecy'
import {exposureOf, isStrong} from '../secrets/values'
import {describe} from './description'

/** What a project's files say about one input. */
export interface Evidence {
  readonly name: string
  description?: string
  /** From an example, never from a local file. */
  example?: string
  /** The first fallback in the stack's own compose file. */
  fallback?: string
  guard?: ':?' | '?'
  /** The env files that have it or will, so that an `env_file` naming one would deliver it. */
  readonly envFiles: Set<string>
  /** It is missing from the example today, and that is a finding today. */
  isDrift?: boolean
  /** A Dockerfile that no compose service builds takes it as an ARG. */
  isArg?: boolean
  /** Every literal seen for it, local ones too. They decide its type, and are never written. */
  readonly seen: string[]
}

export interface ProjectEvidence {
  readonly inputs: ReadonlyMap<string, Evidence>
  /** The literals that compose files and tracked env files give each name. */
  readonly committed: ReadonlyMap<string, readonly string[]>
  /** Whether a text has any of the project's secrets in it. */
  readonly hasSecret: (text: string) => boolean
  readonly secrecyOf: SecrecyOf
  readonly isGoverned: (path: string) => boolean
}

export function isDeclarable(name: string): boolean {
  return /^[A-Za-z_][\w.-]*$/.test(name) && !looksLikeData(name)
}

/** Whether the contract will govern a file: no subfolder on the way to it has an example of its own. */
export function governedTest({project, envFiles}: Facts): (path: string) => boolean {
  const own = new Set(envFiles.filter(({kind}) => kind !== 'local').map(({path}) => dirname(path)))
  return (path) =>
    isInside(project.folder, path) &&
    ![...upward(dirname(path), project.folder)].some((folder) => folder !== project.folder && own.has(folder))
}

/** @param earlier The manifests that are being replaced. What they declare secret stays so. */
export function readEvidence(facts: Facts, model: ComposeModel | undefined, earlier: Contract): ProjectEvidence {
  const secrecyOf: SecrecyOf = (name) => (earlier.secrecyOf(name) === 'declared' ? 'guessed' : guessSecrecy(name))
  const {occurrences} = facts
  const isGoverned = governedTest(facts)
  const inputs = new Map<string, Evidence>()
  const about = (name: string): Evidence => {
    const fresh = (): Evidence => ({name, envFiles: new Set(), seen: []})
    return isDeclarable(name) && !isAmbient(name) ? cached(inputs, name, fresh) : fresh()
  }
  const secrets = facts.envFiles.flatMap(({file, kind}) =>
    occurrencesIn(occurrences, file.path, 'env-entry').flatMap(({entry}) => {
      const exposure = entryExposure(file.text, entry, secrecyOf)
      const text = literalOf(entry.value ?? []) ?? ''
      return isStrong(exposure) ||
        (kind === 'local' && exposure?.grade === 'weak' && /\d/.test(text) && text.length >= 6)
        ? [text]
        : []
    }),
  )
  // A fallback is a secret if the entry that it feeds is one, whatever its own variable is called.
  const fallbacks = facts.composeFiles
    .flatMap(({compose}) => occurrencesIn(occurrences, compose.file.path, 'compose-entry'))
    .map(({entry}) => entry)
    .filter(({name, value = []}) => isStrong(templateExposure(value, secrecyOf(name), secrecyOf)))
    .flatMap(({value = []}) => referencesIn(value).filter(hasFallback))
    .flatMap(({argument}) => literalOf(argument) ?? [])
    .filter((text) => isStrong(exposureOf(text, 'guessed')))
  const known = [...new Set([...secrets, ...fallbacks])].filter(Boolean).slice(0, 500)
  const hasSecret = (text: string): boolean => known.some((secret) => text.includes(secret))

  const envFiles = facts.envFiles.filter(({path}) => isGoverned(path))
  const rank = ({kind, standsFor}: (typeof envFiles)[number]): number =>
    kind === 'local' ? 3 : standsFor !== '.env' ? 2 : kind === 'example' ? 0 : 1
  for (const envFile of envFiles.toSorted((a, b) => rank(a) - rank(b))) {
    const {file, kind, status, standsFor = ''} = envFile
    // Any variant of the example may be the one that is copied to .env.
    const copies = [standsFor || [], standsFor.startsWith('.env') ? '.env' : []].flat()
    const paths = [file.path, ...copies.map((name) => join(dirname(file.path), name))]
    const shown = occurrencesIn(occurrences, file.path, 'env-entry', 'env-comment')
      .filter(({role}) => kind !== 'local' || role !== 'documented')
      .sort((a, b) => a.at.start - b.at.start)
    for (const {entry, role} of shown) {
      // A name in someone's own file alone is drift, and stays a finding.
      if (kind === 'local' && status !== 'tracked' && !inputs.has(entry.name)) continue
      const evidence = about(entry.name)
      const text = entry.value && !entry.typed.startsWith('#') ? literalOf(entry.value) : undefined
      for (const path of paths) evidence.envFiles.add(path)
      if (text && role !== 'documented') evidence.seen.push(text)
      if (kind === 'local') continue
      if (text && role !== 'documented') evidence.example ??= text
      evidence.description ??= describe(commentsAbove(file.text, entry), commentAfter(file.text, entry), hasSecret)
    }
  }

  for (const {compose, declared, models} of facts.composeFiles) {
    const {file} = compose
    const isOwn = model?.loaded.has(compose) === true && !model.files.slice(1).includes(file.path)
    if (models.length === 0 || !(isGoverned(file.path) || isOwn)) continue
    for (const {use} of occurrencesIn(occurrences, file.path, 'compose-reference')) {
      const {reference, outer, accidental} = use
      if (accidental && !inputs.has(reference.name)) continue
      const evidence = about(reference.name)
      const fallback = hasFallback(reference) ? literalOf(reference.argument) : undefined
      if (fallback && isOwn) evidence.fallback ??= fallback
      if (isOwn && !outer && isGuard(reference))
        evidence.guard = evidence.guard === ':?' ? ':?' : (reference.operator as '?')
      if (!outer && (!reference.operator || isGuard(reference)) && !declared.names.has(reference.name))
        evidence.isDrift = !isSetByWrapper(reference.name)
    }
    for (const {name, at, role} of occurrencesIn(occurrences, file.path, 'compose-entry')) {
      if (role !== 'passed') continue
      const evidence = about(name)
      evidence.description ??= describe(commentsAbove(file.text, at), '', hasSecret)
    }
  }

  const built = new Set(
    facts.models.flatMap(({services}) =>
      [...services.values()].map(({build}) => build && (build.context ?? model?.directory)),
    ),
  )
  for (const {name, at, role, pair, instruction} of allOccurrences(occurrences, 'dockerfile-setting')) {
    if (dirname(at.file.path) !== facts.project.folder || built.has(facts.project.folder)) continue
    if (role !== 'declared' || /^(?:TARGET|BUILD)(?:PLATFORM|OS|ARCH|VARIANT)$/.test(name)) continue
    const evidence = about(name)
    evidence.isArg = true
    evidence.fallback ??= (pair.value && literalOfWord(pair.value)) || undefined
    evidence.description ??= describe(commentsAbove(at.file.text, instruction), '', hasSecret)
  }
  for (const {path} of envFiles.filter(({kind}) => kind === 'local')) {
    for (const {name, entry} of occurrencesIn(occurrences, path, 'env-entry'))
      inputs.get(name)?.seen.push(literalOf(entry.value ?? []) ?? '')
  }
  return {inputs, committed: committedLiterals(facts), hasSecret, isGoverned, secrecyOf}
}

/** From the whole project: a declared secret stays one in a subfolder that the contract does not govern. */
function committedLiterals({envFiles, composeFiles, occurrences}: Facts): Map<string, string[]> {
  const literals = new Map<string, string[]>()
  const add = (name: string, value: Template = []): void => {
    const literal = literalOf(value)
    if (literal) cached(literals, name, () => []).push(literal)
  }
  for (const {path} of envFiles.filter(({kind, status}) => kind === 'local' && status === 'tracked'))
    for (const {name, entry} of occurrencesIn(occurrences, path, 'env-entry')) add(name, entry.value)
  for (const {compose} of composeFiles) {
    for (const {name, use} of occurrencesIn(occurrences, compose.file.path, 'compose-reference'))
      if (hasFallback(use.reference)) add(name, use.reference.argument)
    for (const {name, entry} of occurrencesIn(occurrences, compose.file.path, 'compose-entry')) {
      const reference = soleReference(entry.value ?? [])
      add(name, reference && hasFallback(reference) ? reference.argument : entry.value)
    }
  }
  return literals
}
