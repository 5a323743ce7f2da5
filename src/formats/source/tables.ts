// The tables of variables in a Markdown page.
import type {Range} from '../text'

export interface TableRow extends Range {
  readonly name: string
  /** Where its table starts. */
  readonly table: number
}

const TABLE = /^[ \t]*\|?([^\n|]*)\|[^\n]*\n[ \t]*\|?[ :]*-{2,}[ :|-]*\r?\n((?:[^\n]*\|[^\n]*(?:\n|$))+)/gm
const HEADINGS = /variable|\benv|\bname\b|\bkey\b|setting|option|parameter/i
const ROW = /^([ \t]*\|?[ \t*`[]*)([A-Z][A-Z\d]*_[A-Z\d_]*[A-Z\d]|[A-Z]{3,})[ \t*`\]]*(?:\([^)\n]*\))?[ \t]*\|(.*)/gm
const RETIRED = /deprecated|removed|no longer|obsolete|legacy|renamed|replaced/i

/** The rows that start with a name, but those that say that it is gone. */
export function tableRowsIn(text: string): TableRow[] {
  if (!text.includes('--') || !text.includes('|')) return []
  return [...text.matchAll(TABLE)].flatMap(({0: whole, 1: heading = '', 2: body = '', index: table}) => {
    const offset = table + whole.length - body.length
    const section = text
      .slice(Math.max(0, text.lastIndexOf('\n#', table)), table)
      .split('\n', 2)
      .join('')
    if (!HEADINGS.test(heading) || RETIRED.test(heading + section) || /\bold\b/i.test(heading)) return []
    return [...body.matchAll(ROW)]
      .filter(({3: rest = ''}) => !RETIRED.test(rest))
      .map(({1: before = '', 2: name = '', index}) => {
        const start = offset + index + before.length
        return {name, start, end: start + name.length, table}
      })
  })
}
