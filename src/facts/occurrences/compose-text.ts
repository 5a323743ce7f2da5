// Names in a compose file that are neither an entry's key nor a reference.
import type {ComposeFile} from '../../formats/compose/file'
import {isGuard} from '../../formats/compose/interpolation'
import {isConventionalName, looksLikeData} from '../../formats/shapes/names'
import {skip, spanIn, wordRanges} from '../../formats/text'
import {child, contentRange, isNull, pairsOf} from '../../formats/yaml/tree'
import type {Occurrence} from './occurrence'

const ESCAPED = /(?<!\$)(?:\$\$)+(?:\{[#!]?)?([A-Za-z_]\w*)/g

export function composeTextOccurrences(compose: ComposeFile): Occurrence[] {
  return [...escapes(compose), ...sources(compose), ...guardMessages(compose)]
}

function* escapes({file, scalars}: ComposeFile): Generator<Occurrence> {
  if (!file.text.includes('$$')) return
  for (const scalar of scalars) {
    for (const {0: whole, 1: name = '', index} of file.text.slice(scalar.start, scalar.end).matchAll(ESCAPED)) {
      // The pieces of a password hash stand between dollars too.
      if (!whole.includes('{') && !isConventionalName(name) && looksLikeData(name)) continue
      const end = scalar.start + index + whole.length
      yield {kind: 'compose-escape', role: 'read', name, at: {file, start: end - name.length, end}}
    }
  }
}

function* sources({file, yaml}: ComposeFile): Generator<Occurrence> {
  for (const section of ['secrets', 'configs']) {
    for (const {key, value} of yaml.documents.flatMap((root) => [...pairsOf(child(root, section))])) {
      const source = child(value, 'environment')
      if (source?.kind !== 'scalar' || isNull(source) || !/^[\w.-]+$/.test(source.text)) continue
      const at = spanIn(file, contentRange(source))
      yield {kind: 'compose-source', role: 'read', name: source.text, at, mount: `${section}.${key.text}`}
    }
  }
}

function* guardMessages({file, references}: ComposeFile): Generator<Occurrence> {
  for (const {reference, end, scalar} of references) {
    if (!isGuard(reference)) continue
    const {name} = reference
    const message = file.text.slice(end, Math.min(skip(/[^$}]*/y, file.text, end), scalar.end))
    for (const range of wordRanges(message, name)) {
      const at = {file, start: end + range.start, end: end + range.end}
      yield {kind: 'guard-message', role: 'documented', name, at}
    }
  }
}
