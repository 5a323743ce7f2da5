import {hasBareCrLines, startOf, type TextFile} from '../formats/text'
import {defineRule, type Report} from './rule'

export const encoding = defineRule({
  id: 'encoding',
  severity: 'error',
  summary: 'A file is UTF-16, is in a legacy code page, or ends its lines in CR alone.',
  why: "Docker and dotenv read UTF-8. PowerShell's > writes UTF-16, in which they find no variable at all.",
  details:
    'A legacy code page is a warning. The file is decoded and checked all the same. A UTF-8 byte-order mark and CRLF are fine.',
  fixes: 'Converts UTF-16 to UTF-8.',
  readsManifests: true,
  *check({documents, envFiles}) {
    for (const {file} of documents) {
      // In an env file the readers disagree on it, which ambiguous-value reports.
      if (hasBareCrLines(file.text) && !envFiles.some(({path}) => path === file.path)) yield bareCrLines(file)
      if (file.encoding === 'legacy') {
        const start = Math.max(0, file.text.search(/[\x80-\xff]/))
        yield {
          at: {file, start, end: start + 1},
          severity: 'warning',
          message: 'This file is in a legacy code page, not UTF-8, so its accented characters will be misread',
          hint: 'Save it as UTF-8.',
        }
      } else if (file.encoding !== 'utf-8') {
        yield {
          at: startOf(file),
          message: 'This file is encoded as UTF-16, which Docker and dotenv cannot read',
          hint: 'Save it as UTF-8, or run envctl check --fix.',
          fix: {kind: 'to-utf-8', path: file.path, summary: 'converted to UTF-8'},
        }
      }
    }
  },
})

export function bareCrLines(file: TextFile): Report {
  const message = 'The lines of this file end in a bare CR, so it is read as one line'
  return {at: startOf(file), message, hint: 'Save it with LF or CRLF line ends.', hidesOthers: true}
}
