import {isTemplated} from '../formats/outside/kubernetes'
import {childrenOf, entriesBelow, entryOf, outlineOf} from '../formats/outside/outline'
import {scriptKindOf} from '../formats/outside/scripts'
import type {Range, TextFile} from '../formats/text'

/** A Makefile's `NAME := value`, and TOML's `NAME = value`. */
const SPACED_SETTING = /^[ \t]*(?:export[ \t]+)?(\w+)[ \t]+[:?+]{0,2}=[ \t]*(.+)/dgm

export interface NamedValue extends Range {
  /** Undefined in a Kubernetes Secret, where every value is secret. */
  readonly name?: string
}

/** The values of Secrets, and those with a name in files that no YAML reader can take. */
export function outsideValues({path, text}: TextFile): NamedValue[] {
  if (scriptKindOf(path) === 'make' || scriptKindOf(path) === 'just' || path.endsWith('.toml')) {
    return [...text.matchAll(SPACED_SETTING)].map(({1: name, indices}) => {
      const [start = 0, end = 0] = indices?.[2] ?? []
      return {name, start, end}
    })
  }
  if (!/\.(?:ya?ml|tpl)$/.test(path)) return []
  const isTemplate = isTemplated(text)
  return outlineOf(text).flatMap((document) => {
    const isSecret = entryOf(document, 'kind')?.value.text === 'Secret'
    return entriesBelow(document).flatMap(([entry, parent]): NamedValue[] => {
      const {key, value} = entry
      if (isSecret && ['data', 'stringData'].includes(parent.key.text)) return [value]
      if (key.text === 'secretGenerator')
        return entry.children
          .flatMap((item) => childrenOf(item, 'literals'))
          .map(({value: {text, start, end}}) => ({start: start + text.indexOf('=') + 1, end}))
      const owner = key.text === 'value' ? (entryOf(parent, 'name') ?? entryOf(parent, 'key')) : undefined
      if (!owner && !isTemplate) return []
      return isTemplated(value.text) ? [] : [{...value, name: owner?.value.text ?? key.text}]
    })
  })
}
