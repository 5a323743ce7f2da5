// A schema's keys, and the places where code takes them from the parsed result.
import {groupBy} from '../../collections'
import {bareOf, type Code} from '../../formats/source/js/code'
import {membersOf, type Name} from '../../formats/source/js/reads'
import {keysOf, parsesIn, type Parse, type SchemaKey} from '../../formats/source/js/schemas'
import {spanIn, type TextFile} from '../../formats/text'
import type {Occurrence} from './occurrence'

interface Sources {
  readonly files: readonly TextFile[]
  /** Those that may touch the environment. */
  readonly readers: readonly TextFile[]
  readonly codeIn: (file: TextFile) => Code
  readonly isTooling: (file: TextFile) => boolean
}

interface Schema extends Parse {
  readonly file: TextFile
  readonly keys: readonly (SchemaKey & {readonly file: TextFile})[]
}

type Read = Occurrence<'source-read'>

/** If code takes fewer of its keys by name, the result is spread or passed whole. */
const MIN_TAKEN = 0.5

export function schemaOccurrences(sources: Sources): Read[] {
  const schemas = sources.readers.flatMap((file) => schemasIn(file, sources)).filter(({keys}) => keys.length > 0)
  if (schemas.length === 0) return []
  const declared = schemas.map((schema) => keyOccurrences(schema, sources))
  const uses = usesOf(schemas, declared.flat(), sources)
  const taken = new Set(uses.map(({name}) => name))
  const keys = schemas.flatMap((schema, index) => {
    const isSchemaKey = schema.keys.filter(({name}) => taken.has(name)).length >= schema.keys.length * MIN_TAKEN
    return (declared[index] ?? []).map((key) => ({isSchemaKey, ...key}))
  })
  return [...uses, ...keys]
}

function read(file: TextFile, one: Name, hasDefault: boolean): Read {
  return {
    kind: 'source-read',
    role: 'read',
    name: one.name,
    at: spanIn(file, one),
    hasDefault,
    shorthand: one.shorthand,
  }
}

function schemasIn(file: TextFile, {files, codeIn, isTooling}: Sources): Schema[] {
  const code = codeIn(file)
  const homes = new Map<Code, TextFile>()
  const importer = (from: Code, name: string): Code | undefined => {
    const module = new RegExp(String.raw`\b${name}\b[\w\s,]{0,500}\} from ["'][.~@#$][^"']*?([\w.-]+?)(?:\.[jt]s)?["']`)
    const stem = module.exec(from.text)?.[1]
    const home =
      stem && files.find(({path, text}) => path.includes(`/${stem}`) && text.includes(`export const ${name}`))
    if (!home) return undefined
    homes.set(codeIn(home), home)
    return codeIn(home)
  }
  return parsesIn(code).map((parse) => ({
    ...parse,
    file,
    keys: keysOf(code, parse.schema, importer).map((key) => ({
      ...key,
      file: homes.get(key.code) ?? file,
      isOptional: key.isOptional || isTooling(file),
    })),
  }))
}

function keyOccurrences({file, keys, mirror, getsText}: Schema, {codeIn}: Sources): Read[] {
  const code = codeIn(file)
  const entries = new Map(mirror.map((entry) => [entry.name, entry]))
  return keys.flatMap((key) => {
    const entry = entries.get(key.name)
    const own = {...read(key.file, key, key.isOptional), rejectsText: getsText && key.rejectsText}
    if (!entry?.value) return own
    const {start} = entry.value
    const value = bareOf(code, entry.value).trim()
    const hasDefault = key.isOptional || /\?|\|\||==/.test(value)
    const reads = [...value.matchAll(/\.env\.(\w+)/g)].map(({0: whole, 1: name = '', index}) => {
      const end = start + index + whole.length
      return read(file, {name, start: end - name.length, end}, hasDefault)
    })
    const fed = reads.map((one) => (one.name === key.name ? one : {...one, isSchemaKey: false}))
    // A key that is fed from another variable is no variable itself.
    if (!reads.some(({name}) => name === key.name)) return fed
    const rejectsText = own.rejectsText && /^[\w.]+$/.test(value)
    return [{...own, hasDefault, rejectsText}, read(file, entry, hasDefault), ...fed]
  })
}

function usesOf(schemas: readonly Schema[], declared: readonly Read[], sources: Sources): Read[] {
  const names = new Set(declared.map(({name}) => name))
  const keys = groupBy(
    schemas.flatMap((schema) => schema.keys),
    ({name}) => name,
  )
  const homes = new Set(declared.map(({at}) => at.file))
  const results = schemas.flatMap(({result}) => result ?? [])
  const objects = [...new Set(['env', 'ENV', '[a-z]{1,20}Env', ...results])].join('|')
  const mayUse = new RegExp(
    String.raw`(?:${[...new Set(['[eE]nv', 'ENV', ...results])].join('|')})(?:(?:\(\))?[?!]?\.[A-Z]|\[["'])|\} = (?:${objects})\b`,
  )
  return sources.files.flatMap((file) => {
    const isHome = homes.has(file)
    if (!isHome && !mayUse.test(file.text)) return []
    // Beside the schema, its callbacks get the result under any name.
    const members = membersOf(
      sources.codeIn(file),
      isHome ? String.raw`(?!process\b)[a-z]\w{0,30}(?:\.data)?` : objects,
    )
    // The key's own occurrence says whether it is required, so that a missing one is reported there.
    return members.filter(({name}) => names.has(name) && keys.has(name)).map((member) => read(file, member, true))
  })
}
