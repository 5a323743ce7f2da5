// The variables that Go's settings libraries read: caarlos0/env, go-envconfig, cleanenv, envconfig and viper.
import {cached, groupBy} from '../../collections'
import {callAt} from '../../formats/source/calls'
import type {Named} from '../../formats/source/code-reads'
import {goStructsIn, type GoField, type GoStruct} from '../../formats/source/go-structs'
import {languageOf} from '../../formats/source/languages'
import {contextFinder} from '../../formats/source/lexer'
import {isOwnCode} from '../../formats/source/paths'
import {spanIn, type TextFile} from '../../formats/text'
import {dirname} from '../../paths'
import {scannerOfAll, type Scanner} from '../scan/scanner'
import type {Occurrence} from './occurrence'

interface Struct extends GoStruct {
  readonly file: TextFile
}

type StructOf = (type: string, from: TextFile) => Struct | undefined

const ENV_TAG = /[` ](?:env|envPrefix|env-prefix):"/
const NAME = /^[A-Za-z_]\w*$/
/** Structs that hold each other many times over would give names without end. */
const MAX_PARTS = 2000

export function goSettingsScanner(): Scanner {
  return scannerOfAll((path) => path.endsWith('.go') && isOwnCode(path), settingsReads)
}

function settingsReads(files: readonly TextFile[]): Occurrence[] {
  const parsed = new Map<TextFile, Struct[]>()
  const structsIn = (file: TextFile): Struct[] =>
    cached(parsed, file, () => goStructsIn(file.text).map((one) => ({...one, file})))
  return [...taggedReads(files, structsIn), ...envconfigReads(files, structsIn), ...viperReads(files)]
}

function read(file: TextFile, typed: Named, name: string, hasDefault: boolean): Occurrence {
  const isDerived = file.text.slice(typed.start, typed.end) !== name
  return {kind: 'source-read', role: 'read', name, at: spanIn(file, typed), hasDefault, isDerived}
}

/** The pieces of a tag between its commas. */
function piecesOf(tag: Named | undefined): Named[] {
  let next = tag?.start ?? 0
  return (tag?.name.split(',') ?? []).map((name) => {
    const start = next
    next += name.length + 1
    return {name, start, end: start + name.length}
  })
}

function nearest(structs: readonly Struct[], from: TextFile): Struct | undefined {
  return structs.find(({file}) => dirname(file.path) === dirname(from.path)) ?? structs[0]
}

function partOf({fields, type}: GoField, file: TextFile, structOf: StructOf): Struct | undefined {
  return fields ? {name: '', fields, file} : structOf(type, file)
}

function taggedReads(files: readonly TextFile[], structsIn: (file: TextFile) => Struct[]): Occurrence[] {
  const structs = files.filter(({text}) => ENV_TAG.test(text)).flatMap(structsIn)
  if (structs.length === 0) return []
  const byName = groupBy(structs, ({name}) => name)
  const structOf: StructOf = (type, from) => nearest(byName.get(type) ?? [], from)
  const parts = new Set(
    structs.flatMap(({name, fields, file}) =>
      fields.filter(({type}) => type !== name).map((one) => partOf(one, file, structOf)),
    ),
  )
  const options = files.flatMap(({text}) => /\benv\.Options\{[^}]{0,400}\}/.exec(text)?.[0] ?? []).join('')
  const allNeeded = /RequiredIfNoDef: +true/.test(options)

  let budget = MAX_PARTS
  const walk = ({fields, file}: Struct, prefix: string, outer: readonly Struct[]): Occurrence[] =>
    fields.flatMap((field) => {
      const {tags} = field
      const pieces = piecesOf(tags.get('env'))
      const flags = pieces.slice(1).map(({name}) => name.trim())
      const part = budget > 0 ? partOf(field, file, structOf) : undefined
      if (part && (outer.includes(part) || --budget === 0)) return []
      const inner = (tags.get('envPrefix') ?? tags.get('env-prefix'))?.name
      if (part)
        return walk(part, prefix + (inner ?? flags.find((one) => /^prefix=/.test(one))?.slice(7) ?? ''), [
          ...outer,
          part,
        ])
      const hasDefault = tags.has('envDefault') || tags.has('env-default') || flags.some((one) => /^default=/.test(one))
      const isNeeded = allNeeded || tags.has('env-required') || flags.includes('required') || flags.includes('notEmpty')
      // cleanenv takes several names, of which any one will do.
      const names = pieces.filter(({name}, index) => NAME.test(name) && (index === 0 || name === name.toUpperCase()))
      return names.map((one, index) => read(file, one, prefix + one.name, hasDefault || !isNeeded || index > 0))
    })
  const prefix = /\bPrefix: +"(\w+)"/.exec(options)?.[1] ?? ''
  return structs.filter((one) => !parts.has(one)).flatMap((one) => walk(one, prefix, [one]))
}

function envconfigReads(files: readonly TextFile[], structsIn: (file: TextFile) => Struct[]): Occurrence[] {
  const known = new Map<string, Struct[]>()
  const structOf: StructOf = (type, from) => {
    const find = (): Struct[] =>
      files
        .filter(({text}) => text.includes(`${type} struct`))
        .flatMap(structsIn)
        .filter(({name}) => name === type)
    return type === '' ? undefined : nearest(cached(known, type, find), from)
  }
  let budget = MAX_PARTS
  const walk = ({fields, file}: Struct, prefix: string, outer: readonly Struct[]): Occurrence[] =>
    fields.flatMap((field) => {
      const {tags} = field
      const isOn = (key: string): boolean => tags.get(key)?.name === 'true'
      if (isOn('ignored') || !/^[A-Z]/.test(field.name)) return []
      const tag = tags.get('envconfig')
      const key = tag?.name ?? (isOn('split_words') ? splitWords(field.name) : field.name)
      const name = (prefix ? `${prefix}_${key}` : key).toUpperCase()
      const part = budget > 0 ? partOf(field, file, structOf) : undefined
      if (part && (outer.includes(part) || --budget === 0)) return []
      if (part) return walk(part, field.isEmbedded ? prefix : name, [...outer, part])
      const isOptional = tags.has('default') || !isOn('required')
      // A tag's name is also tried without the prefix, so neither of the two is needed by itself.
      if (tag && prefix) return [read(file, tag, name, true), read(file, tag, key.toUpperCase(), true)]
      return NAME.test(name) ? [read(file, tag ?? field, name, isOptional)] : []
    })
  return files.flatMap((file) =>
    callsIn(file, /\benvconfig\.(?:Must)?Process\(/g).flatMap(({args: [prefix = '', target = '']}) => {
      const variable = /\w+$/.exec(target)?.[0] ?? '_'
      const typed = new RegExp(String.raw`\b${variable}(?: :?= (?:&|new\()?| +\*?)(?:\w+\.)?(\w+)`, 'g')
      const types = [variable, ...[...file.text.matchAll(typed)].map(([, type = '']) => type)]
      const struct = types.map((type) => structOf(type, file)).find(Boolean)
      return struct && /^"\w*"$/.test(prefix) ? walk(struct, prefix.slice(1, -1), [struct]) : []
    }),
  )
}

function splitWords(name: string): string {
  return name.replace(/(?<=[^A-Z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][^A-Z])/g, '_')
}

function callsIn({path, text}: TextFile, callee: RegExp): ReturnType<typeof callAt>[] {
  const contextAt = contextFinder(text, languageOf(path))
  return [...text.matchAll(callee)]
    .filter(({index}) => contextAt(index) === 'code')
    .map(({0: whole, index}) => callAt(text, index + whole.length - 1))
}

/** Viper also takes values from files and flags, so no variable is needed. */
function viperReads(files: readonly TextFile[]): Occurrence[] {
  const users = files.filter(({text}) => text.includes('spf13/viper'))
  const prefix = users.map(({text}) => /\.SetEnvPrefix\("(\w+)"/.exec(text)?.[1]).find(Boolean)
  const nameOf = (key: string): string => (prefix ? `${prefix}_${key}` : key).toUpperCase().replace(/[.-]/g, '_')
  const bound = users.flatMap((file) =>
    callsIn(file, /\.(?:Must)?BindEnv\(/g).flatMap(({args, start: from}) =>
      (args.length > 1 ? args.slice(1) : args)
        .filter((argument) => /^"[\w.-]+"$/.test(argument))
        .map((argument) => {
          const start = file.text.indexOf(argument, args.length > 1 ? file.text.indexOf(',', from) : from) + 1
          const name = argument.slice(1, -1)
          const one = read(file, {name, start, end: start + name.length}, args.length > 1 ? name : nameOf(name), true)
          // Alone, the argument is also the key by which code asks for the value.
          return args.length > 1 ? one : {...one, isDerived: true}
        }),
    ),
  )
  if (!users.some(({text}) => text.includes('.AutomaticEnv('))) return bound
  const tagged = files.flatMap((file) =>
    [...file.text.matchAll(/mapstructure:"([A-Z][A-Z\d_]+)/g)].map(({0: whole, 1: name = '', index}) => {
      const end = index + whole.length
      return read(file, {name, start: end - name.length, end}, nameOf(name), true)
    }),
  )
  return [...bound, ...tagged]
}
