import type {CodeRead} from '../../formats/source/code-reads'
import {isOwnCode} from '../../formats/source/paths'
import {erbReadsIn, springReadsIn, springValuesIn, symfonyReadsIn} from '../../formats/source/placeholders'
import type {Scanner} from '../scan/scanner'
import {readOccurrences} from './code'

interface Kind {
  readonly path: RegExp
  /** Only a file with this text is looked into. */
  readonly sign: string
  readonly reads: (text: string) => CodeRead[]
}

const KINDS: readonly Kind[] = [
  {path: /(?:^|\/)(?:application|bootstrap)[\w-]*\.properties$/, sign: '${', reads: springReadsIn},
  {path: /(?:^|\/)(?:resources|config)\/(?:application|bootstrap)[\w-]*\.ya?ml$/, sign: '${', reads: springReadsIn},
  {path: /\.(?:java|kt)$/, sign: '@Value(', reads: springValuesIn},
  {path: /(?:^|\/)config\/.*\.(?:ya?ml|xml|php)$/, sign: 'env(', reads: symfonyReadsIn},
  {path: /\.php$/, sign: '%env(', reads: symfonyReadsIn},
  {path: /(?:^|\/)config\/.*\.ya?ml$/, sign: '<%', reads: erbReadsIn},
]
const EXTENSION = /\.(?:properties|ya?ml|java|kt|xml|php)$/

export function placeholderScanner(): Scanner {
  return {
    takes: (path) => EXTENSION.test(path) && KINDS.some((kind) => kind.path.test(path)) && isOwnCode(path),
    find(file, path) {
      const kinds = KINDS.filter((kind) => kind.path.test(path) && file.text.includes(kind.sign))
      const reads = kinds.flatMap((kind) => kind.reads(file.text))
      return readOccurrences(file, 'config/', reads)
    },
  }
}
