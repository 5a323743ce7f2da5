import {isOwnCode} from '../../formats/source/paths'
import {tableRowsIn} from '../../formats/source/tables'
import {spanIn} from '../../formats/text'
import type {Scanner} from '../scan/scanner'

/** Pages that tell of the past, or repeat another. */
const isRecord = (path: string): boolean =>
  /versioned|changelog|release|migrat|upgrad|i18n|translat|locale|blog|archive|histor|\/(?:adr|rfc|plan|spec)s?\//i.test(
    `/${path}`,
  )

export function tableScanner(): Scanner {
  return {
    takes: (path) => (path.endsWith('.md') || path.endsWith('.mdx')) && isOwnCode(path) && !isRecord(path),
    find: (file) =>
      tableRowsIn(file.text).map(({name, table, ...range}) => ({
        kind: 'table-row',
        role: 'documented',
        name,
        at: spanIn(file, range),
        table,
      })),
  }
}
