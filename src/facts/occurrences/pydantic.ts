// The variables that pydantic-settings reads. Only the files of settings classes, their bases and their parts are parsed.
import {cached, groupBy} from '../../collections'
import {callAt} from '../../formats/source/calls'
import {isOwnCode} from '../../formats/source/paths'
import {pythonClassesIn, type PythonClass, type PythonField} from '../../formats/source/pydantic'
import {spanIn, wordRanges, type TextFile} from '../../formats/text'
import {scannerOfAll, type Scanner} from '../scan/scanner'
import type {Occurrence} from './occurrence'

interface Header {
  readonly file: TextFile
  readonly name: string
  readonly bases: readonly string[]
}

/** A class with all that it inherits. */
interface Model {
  readonly options: ReadonlyMap<string, string>
  readonly fields: readonly (PythonField & {readonly file: TextFile})[]
}

type ModelOf = (name: string, from: TextFile) => Model | undefined

interface Naming {
  readonly prefix: string
  readonly delimiter: string
  readonly keepsCase: boolean
  readonly isOptional: boolean
  readonly depth: number
}

const HEADER = /\bclass (\w+)\(([^()]{1,400})\)/g
const MAX_NESTING = 3
/** Models that hold each other many times over would give names without end. */
const MAX_PARTS = 500

export function pydanticScanner(): Scanner {
  return scannerOfAll(
    (path) => path.endsWith('.py') && isOwnCode(path),
    (files) => (files.some(({text}) => text.includes('BaseSettings')) ? settingsOccurrences(files) : []),
  )
}

function settingsOccurrences(files: readonly TextFile[]): Occurrence[] {
  const headers = files.flatMap((file) =>
    [...file.text.matchAll(HEADER)].map(([, name = '', bases = '']) => ({file, name, bases: bases.split(/\W+/)})),
  )
  const byName = groupBy(headers, ({name}) => name)
  const resolve = (name: string, from: TextFile): Header | undefined =>
    byName.get(name)?.find(({file}) => file === from) ?? byName.get(name)?.[0]
  const settings = new Set<Header>(headers.filter(({bases}) => bases.includes('BaseSettings')))
  const inherited = new Set<Header>()
  for (const base of settings) {
    for (const one of headers.filter(
      ({bases, file}) => bases.includes(base.name) && resolve(base.name, file) === base,
    )) {
      settings.add(one)
      inherited.add(base)
    }
  }
  const modelOf = modelFinder(resolve)
  const models = new Map([...settings].map((header) => [header, modelOf(header.name, header.file)]))
  const parts = new Set([...models.values()].flatMap((model) => model?.fields.flatMap(({types}) => types) ?? []))
  // A base, or a part of other settings, may never be filled under its own names. It comes first, so that the rest win.
  const isIndirect = (header: Header): boolean =>
    inherited.has(header) || (parts.has(header.name) && !models.get(header)?.options.has('env_prefix'))
  let budget = MAX_PARTS
  const partOf: ModelOf = (name, from) => {
    const part = modelOf(name, from)
    return part && budget-- > 0 ? part : undefined
  }
  return [...models]
    .sort(([a], [b]) => Number(isIndirect(b)) - Number(isIndirect(a)))
    .flatMap(([header, model]) => {
      const naming = model && namingOf(model, isIndirect(header))
      return naming ? fieldOccurrences(withArguments(model, header), naming, partOf) : []
    })
}

/** A field that the class's own file passes to the constructor needs no variable. */
function withArguments(model: Model, {file: {text}, name}: Header): Model {
  const given = wordRanges(text, name)
    .flatMap(({end}) => (text[end] === '(' ? callAt(text, end).args : []))
    .flatMap((argument) => /^(?:\*\*\{\s*["'])?(\w+)(?: ?=|["']:)/.exec(argument)?.[1] ?? [])
  if (!model.fields.some((one) => given.includes(one.name))) return model
  return {...model, fields: model.fields.map((one) => (given.includes(one.name) ? {...one, hasDefault: true} : one))}
}

function modelFinder(resolve: (name: string, from: TextFile) => Header | undefined): ModelOf {
  const parsed = new Map<TextFile, PythonClass[]>()
  const models = new Map<Header, Model | undefined>()
  const modelOf: ModelOf = (name, from) => {
    const header = resolve(name, from)
    if (!header || models.has(header)) return header && models.get(header)
    // A class that inherits from itself finds nothing there.
    models.set(header, undefined)
    const {file} = header
    const own = cached(parsed, file, () => pythonClassesIn(file.text)).find((one) => one.name === name)
    if (!own || own.bases.some((base) => base.endsWith('Enum'))) return undefined
    const bases = own.bases.flatMap((base) => modelOf(base, file) ?? [])
    const fields = [...bases.toReversed().flatMap((base) => base.fields), ...own.fields.map((one) => ({...one, file}))]
    models.set(header, {
      options: new Map([...bases, own].flatMap(({options}) => [...options])),
      fields: [...new Map(fields.map((field) => [field.name, field])).values()],
    })
    return models.get(header)
  }
  return modelOf
}

/** Undefined if the names are computed. */
function namingOf({options}: Model, isOptional: boolean): Naming | undefined {
  const literal = (key: string): string | undefined => /^["'](\w*)["']$/.exec(options.get(key) ?? '""')?.[1]
  const prefix = literal('env_prefix')
  if (prefix === undefined || options.has('alias_generator')) return undefined
  const delimiter = literal('env_nested_delimiter') ?? ''
  return {prefix, delimiter, keepsCase: options.get('case_sensitive') === 'True', isOptional, depth: 0}
}

function fieldOccurrences({fields}: Model, naming: Naming, modelOf: ModelOf): Occurrence[] {
  const {prefix, delimiter, keepsCase, depth} = naming
  return fields.flatMap((field) => {
    const {file, aliases} = field
    const isOptional = naming.isOptional || field.hasDefault || aliases.length > 1
    const mayNest = delimiter !== '' && depth < MAX_NESTING
    const part = mayNest
      ? field.types.map((type) => modelOf(type, file)).find((one) => one && one.fields !== fields)
      : undefined
    return (aliases.length > 0 ? aliases : [field]).flatMap((typed): Occurrence[] => {
      const whole = typed === field || depth > 0 ? prefix + typed.name : typed.name
      const name = keepsCase ? whole : whole.toUpperCase()
      const read: Occurrence = {
        kind: 'source-read',
        role: 'read',
        name,
        at: spanIn(file, typed),
        hasDefault: isOptional || part !== undefined,
        // Code uses a field by its name, so that is not the variable's to change.
        isDerived: typed === field || name !== typed.name,
        isSchemaKey: typed === field && name === field.name && !part,
      }
      const inner = {...naming, prefix: whole + delimiter, isOptional, depth: depth + 1}
      return part ? [read, ...fieldOccurrences(part, inner, modelOf)] : [read]
    })
  })
}
