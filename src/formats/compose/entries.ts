import type {Problem, Range} from '../text'
import {contentRange, isNull, type YamlNode, type YamlPair, type YamlScalar} from '../yaml/tree'
import {fallbackOf, referencesIn, soleReference, type Template} from './interpolation'
import {convertedText} from './scalar'

/** One entry of an `environment` or `build.args`, in list or map syntax, before interpolation. */
export interface ComposeEntry {
  readonly name: string
  readonly key: Range
  /** Undefined for a key-only entry. */
  readonly value?: Template
  /** The list item, or the map's value. */
  readonly scalar: YamlScalar
  readonly pair?: YamlPair
  /** A list item with a reference in its name: `value` is then the whole item, and `name` is as typed. */
  readonly dynamic?: boolean
}

export type TemplateOf = (scalar: YamlScalar) => Template

export function readEntries(block: YamlNode, templateOf: TemplateOf, problems: Problem[]): ComposeEntry[] {
  const entries: ComposeEntry[] = []
  const reject = ({start}: Range, message: string, hint: string): void => {
    problems.push({start, end: start, message, hint})
  }
  if (block.kind === 'map') {
    for (const pair of block.pairs.values()) {
      const {key, value: scalar} = pair
      if (scalar.tag === '!reset') continue
      if (isNull(key) || convertedText(key) !== undefined)
        reject(
          key,
          'Compose takes only text as a name, and YAML reads this one as something else',
          'Put the name in quotes.',
        )
      if (scalar.kind !== 'scalar') {
        reject(key, 'Compose takes no list or mapping as the value of a variable', 'Put the value in quotes.')
        continue
      }
      const converted = convertedText(scalar)
      const value = isNull(scalar) ? undefined : converted === undefined ? templateOf(scalar) : [converted]
      entries.push({name: key.text, key: contentRange(key), value, scalar, pair})
    }
  } else if (block.kind === 'list') {
    for (const item of block.items) {
      if (item.tag === '!reset') continue
      if (item.kind === 'scalar' && !isNull(item) && convertedText(item) === undefined) {
        const entry = listEntry(item, templateOf(item))
        if (/\s$/.test(entry.name))
          reject(item, 'Compose refuses a name that ends in a space', 'Write - NAME=value, with no space around the =.')
        entries.push(entry)
      } else {
        const hint =
          'Write - NAME=value, in quotes if the value has ": " in it, or drop the dashes and write NAME: value.'
        reject(item, 'Compose takes only NAME=value text in this list', hint)
      }
    }
  } else if (!isNull(block)) {
    reject(block, 'Compose takes only a list or a mapping of variables here', 'Start each NAME=value line with "- ".')
  }
  return entries
}

function listEntry(scalar: YamlScalar, template: Template): ComposeEntry {
  const [first = '', ...rest] = template
  const equals = typeof first === 'string' ? first.indexOf('=') : -1
  if (typeof first === 'string' && equals >= 0) {
    const value = equals + 1 < first.length ? [first.slice(equals + 1), ...rest] : rest
    return {name: first.slice(0, equals), key: contentRange(scalar, equals), value, scalar}
  }
  if (typeof first === 'string' && rest.length === 0) return {name: first, key: contentRange(scalar), scalar}
  const name = /^[\w${}.-]*/.exec(scalar.text)?.[0] ?? ''
  return {name, key: contentRange(scalar, name.length), value: template, scalar, dynamic: true}
}

/** Whether the variable of the entry's own name goes into it. */
export function passesOn({name, value}: ComposeEntry): boolean {
  return !value || referencesIn(value).some((reference) => reference.name === name)
}

/** The fallback of an entry that is `NAME=${NAME:-text}` and no more. */
export function ownFallback({name, value = []}: ComposeEntry): string | undefined {
  const reference = soleReference(value)
  return reference?.name === name ? fallbackOf(reference) : undefined
}
