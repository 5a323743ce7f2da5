import {languageOf, type Language} from '../../formats/source/languages'
import {isMinified, isOwnCode} from '../../formats/source/paths'
import {readsIn} from '../../formats/source/reads'
import {spanIn, type TextFile} from '../../formats/text'
import type {Scanner} from '../scan/scanners'
import type {Occurrence} from './occurrence'

export function sourceScanner(): Scanner {
  return {
    takes: (path) => languageOf(path) !== undefined && !languageOf(path)?.isJavaScript && isOwnCode(path),
    find: sourceOccurrences,
  }
}

function sourceOccurrences(file: TextFile): Occurrence[] {
  const language = languageOf(file.path) as Language
  const reads = readsIn(file.text, language)
  if (reads.length === 0 || isMinified(file.text)) return []
  return reads.map((read) => ({
    kind: 'source-read',
    role: 'read',
    name: read.name,
    at: spanIn(file, read),
  }))
}
