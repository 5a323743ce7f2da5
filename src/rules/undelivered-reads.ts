// The half of undelivered-variable that needs a scan. Most services omit most of what their code can read, on purpose,
// so a name is reported only where something shows that it was meant to arrive.
import {compareText, groupBy, uniqueBy} from '../collections'
import {namesIn} from '../facts/env-files'
import {declaredFor, type Facts} from '../facts/facts'
import {occurrencesInModel, occurrencesOf} from '../facts/occurrences'
import {deliveries, type Delivery, type Read} from '../facts/scan/delivery'
import {looksLikeData} from '../formats/shapes/names'
import {lineOf, lineStart, placeName} from '../formats/text'
import {dirname, relative} from '../paths'
import {listOf} from '../wording'
import type {Report} from './rule'

interface Case {
  readonly own: Delivery
  /** The other services. */
  readonly others: readonly Delivery[]
  /** Those of them that run the same image in another role. */
  readonly twins: readonly Delivery[]
  readonly facts: Facts
}

interface Omission {
  readonly name: string
  readonly why: string
}

/** A service that lists this share of what it reads means to list it all. */
const MIN_SHARE = 0.7
const MIN_LISTED = 3
/** A list of this length is a catalogue of settings, optional ones included. */
const CATALOGUE = 10
/** More omissions of one kind than this are a choice. */
const HANDFUL = 5
/** More omissions than this are one finding. */
const MAX_FINDINGS = 12
/** Words for one thing, in the names of a URL and of its parts. */
const SYNONYMS = [
  ['DB', 'DATABASE', 'PG', 'POSTGRES', 'POSTGRESQL', 'MYSQL', 'MONGO', 'MONGODB'],
  ['AMQP', 'RABBITMQ', 'BROKER'],
  ['SMTP', 'MAIL', 'EMAIL'],
]

export function* undeliveredReads(facts: Facts): Generator<Report> {
  const all = deliveries(facts).filter(({reads}) => reads.size > 0)
  const places = groupBy(all, ({service}) => `${service.at.file.path}\0${service.name}`)
  for (const versions of places.values()) {
    const own = versions[0] as Delivery
    // What an overlay adds arrives, for those who use it.
    const lacking = own.lacking.filter((name) => versions.every((one) => one.lacking.includes(name)))
    if (lacking.length === 0) continue
    const others = all.filter(({service}) => service.name !== own.service.name)
    const twins = others.filter(({built}) => built && built.image === own.built?.image)
    const found = omissionsByPackage(lacking, {own, others, twins, facts})
    if (found.length <= MAX_FINDINGS) yield* found.map((one) => report(one, own, facts))
    else yield summary(found, own)
  }
}

/** A service uses only part of a shared package. So its own is weighed alone, and a name from elsewhere needs an example. */
function omissionsByPackage(lacking: readonly string[], context: Case): Omission[] {
  const {own, facts} = context
  const reads = new Map([...own.reads].filter(([, places]) => places.some(({at}) => !own.shares(at.file.path))))
  const inOwn = omissions(
    lacking.filter((name) => reads.has(name)),
    {...context, own: {...own, reads}},
  )
  if (reads.size === own.reads.size) return inOwn
  const offered = declaredFor(facts, own.service.at.file.path).names
  return uniqueBy([...inOwn, ...omissions(lacking, context).filter(({name}) => offered.has(name))], ({name}) => name)
}

function omissions(lacking: readonly string[], context: Case): Omission[] {
  const {own, twins, facts} = context
  const few = (found: Omission[]): Omission[] => (found.length > HANDFUL ? [] : found)
  const unshared = lacking.filter((name) => !twins.some(({listed}) => listed.has(name)))
  const inExample = documented(unshared, context)
  const found = [
    ...few(required(unshared, context)),
    ...few(givenToSibling(lacking, context)),
    ...few(inExample).filter(({name}) => !isForCompose(name, context) && !isPartOfUrl(name, own)),
    ...leftOffList(unshared, inExample, context),
  ]
  const plans = facts.stacks.filter(({model}) => model === own.model).flatMap(({stack}) => stack.services)
  const planned = plans.find(({name}) => name === own.service.name)?.variables
  return uniqueBy(found, ({name}) => name).filter(
    ({name}) => !planned?.has(name) && !looksLikeData(name) && !arrivesOtherwise(name, context),
  )
}

/** A read at which the process stops: a schema's key, a script's guard, or a lookup at the top of a module that throws. */
function isDemand({isSchemaKey, hasDefault, expandedIn, at: {file, start, end}}: Read): boolean {
  if (hasDefault !== false) return false
  if (expandedIn) return /^:?\?/.test(file.text.slice(end, end + 2))
  // A key whose schema is defined elsewhere may have its default there.
  if (isSchemaKey) return !/^["']?:\s*[\w.]+,/.test(file.text.slice(end, end + 120))
  const before = file.text.slice(lineStart(file.text, start), start)
  return /^\w/.test(before) && /(?:environ\[|ENV\.fetch\()["']$/.test(before.slice(-12))
}

function required(names: readonly string[], {own}: Case): Omission[] {
  return names
    .filter((name) => own.reads.get(name)?.some(isDemand) && !own.reads.get(name)?.some(({hasDefault}) => hasDefault))
    .map((name) => ({name, why: 'It has no default there.'}))
}

function givenToSibling(names: readonly string[], {own, others}: Case): Omission[] {
  return names.flatMap((name) => {
    const needs = own.reads.get(name)?.filter(({expandedIn, hasDefault}) => expandedIn === 'template' && !hasDefault)
    const sibling = others.find(
      ({model, listed, reads}) =>
        model === own.model && listed.has(name) && needs?.some((read) => reads.get(name)?.includes(read)),
    )
    return sibling ? {name, why: `${sibling.service.name} has the same file, and gets it.`} : []
  })
}

function documented(names: readonly string[], {own: {model, service}, facts}: Case): Omission[] {
  // A file that is some service's env_file speaks for that service alone.
  const taken = [...model.services.values()].flatMap(({envFiles = []}) => envFiles.map(({path}) => path))
  const examples = declaredFor(facts, service.at.file.path)
    .files.filter(
      ({path}) => dirname(path) === model.directory && (model.envFiles.includes(path) || !taken.includes(path)),
    )
    .map((file) => ({path: relative(facts.cwd, file.path), listed: new Set(namesIn(file))}))
  return names.flatMap((name) => {
    const example = examples.find(({listed}) => listed.has(name))
    return example ? {name, why: `${example.path} lists it, but a value there only feeds interpolation.`} : []
  })
}

/** It sets a port, a path or another variable, so its line in the example has a purpose already. */
function isForCompose(name: string, {own, facts}: Case): boolean {
  const uses = occurrencesInModel(facts.occurrences, own.model, 'compose-reference').filter((one) => one.name === name)
  return uses.length > 0 && uses.every(({entryName}) => entryName !== name)
}

/** Code often takes a whole URL or else its parts, and reads them side by side. */
function isPartOfUrl(name: string, {reads, listed}: Delivery): boolean {
  if (!/_(?:V?HOST|PORT|USER|USERNAME|PASSWORD|DB|NAME)$/.test(name)) return false
  const urls = [...listed]
    .filter((one) => /_(?:URL|URI|DSN)$/.test(one) && sharesSubject(one, name))
    .flatMap((one) => reads.get(one) ?? [])
  const isNear = ({at}: Read): boolean =>
    urls.some((url) => url.at.file === at.file && Math.abs(lineOf(url.at) - lineOf(at)) <= 8)
  return reads.get(name)?.some(isNear) ?? false
}

function sharesSubject(a: string, b: string): boolean {
  const subjects = (name: string): string[] =>
    name
      .split('_')
      .slice(0, -1)
      .map((word) => SYNONYMS.find((words) => words.includes(word))?.[0] ?? word)
  return subjects(a).some((word) => subjects(b).includes(word))
}

function leftOffList(names: readonly string[], inExample: readonly Omission[], context: Case): Omission[] {
  const {own, twins} = context
  const count = [...own.reads.keys()].filter((name) => own.listed.has(name)).length
  // Two roles of one image share the list between them.
  if (count < MIN_LISTED || count < (count + names.length) * MIN_SHARE) return []
  const forwards = [...(own.service.environment?.assignments.values() ?? [])].some(({value}) => value === null)
  const isOptional = (name: string): boolean => own.reads.get(name)?.every(({hasDefault}) => hasDefault) ?? false
  const roles = twins.filter(({service}) => service.at.file !== own.service.at.file)
  return names
    .filter((name) => count >= CATALOGUE || forwards || !isOptional(name) || inExample.some((one) => one.name === name))
    .filter((name) => !roles.some((twin) => twin.lacking.includes(name) && isCloser(name, twin, own)))
    .map((name) => ({name, why: `It gets ${count} of the ${own.reads.size} variables that its code reads.`}))
}

function isCloser(name: string, a: Delivery, b: Delivery): boolean {
  return (kinship(name, a) - kinship(name, b) || compareText(b.service.name, a.service.name)) > 0
}

/** How many names a service lists that start with the same two words. */
function kinship(name: string, {listed}: Delivery): number {
  const start = `${name.split('_', 2).join('_')}_`
  return [...listed].filter((other) => other.startsWith(start)).length
}

/** As a file that `NAME_FILE` points to, or from an entrypoint or a command that sets it. */
function arrivesOtherwise(name: string, {own, facts}: Case): boolean {
  const {listed, runs, service, built} = own
  const isEntry = (path: string, start: number): boolean =>
    occurrencesOf(facts.occurrences, name, 'compose-entry').some(({at}) => at.file.path === path && at.start === start)
  const homes = [service.at.file.path, built?.image.dockerfile.file.path]
  return (
    listed.has(`${name}_FILE`) ||
    listed.has(name.replace(/_FILE$/, '')) ||
    (facts.scan?.assignmentsOf(name) ?? []).some(
      ({file: {path}, start}) => (runs(path) || homes.includes(path)) && !isEntry(path, start),
    )
  )
}

function report({name, why}: Omission, {service, reads}: Delivery, {cwd}: Facts): Report {
  const own = reads.get(name) ?? []
  const {at} = own.find(isDemand) ?? (own[0] as Read)
  return {
    at: service.at,
    variable: name,
    severity: 'warning',
    message: `${service.name} does not get ${name}, which ${placeName(cwd, at)} reads`,
    hint: `${why} Add ${name} to the environment of ${service.name}.`,
    also: [at],
    cause: `${service.at.file.path}\0${name}`,
  }
}

function summary(found: readonly Omission[], {service}: Delivery): Report {
  const names = found.map(({name}) => name)
  return {
    at: service.at,
    subject: service.name,
    severity: 'warning',
    message: `${service.name} does not get ${names.length} variables that its code reads`,
    hint: `Add those that can be set to its environment: ${listOf(names, 'and', 40)}.`,
  }
}
