import {isOwnCode} from '../../formats/source/paths'
import {spanIn, type TextFile} from '../../formats/text'
import type {Scanner} from '../scan/scanner'
import type {Occurrence} from './occurrence'

const READ = /^[ \t]*(\w+)[ \t]*=[ \t[]*env\("(\w+)(?="\))/gm

export function prismaScanner(): Scanner {
  return {takes: (path) => path.endsWith('.prisma') && isOwnCode(path), find: prismaOccurrences}
}

function prismaOccurrences(file: TextFile): Occurrence[] {
  if (!file.text.includes('env(')) return []
  return [...file.text.matchAll(READ)].map(({0: whole, 1: field, 2: name = '', index}) => {
    const end = index + whole.length
    const at = spanIn(file, {start: end - name.length, end})
    // Only `migrate dev` needs a shadow database.
    return {kind: 'source-read', role: 'read', name, at, hasDefault: field === 'shadowDatabaseUrl'}
  })
}
