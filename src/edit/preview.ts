import type {OpenProject} from '../contract/open'
import type {TextFile} from '../formats/text'
import {loadDiff} from '../libraries'
import {relative} from '../paths'
import {masking} from './masking'

interface Change {
  readonly before: TextFile | undefined
  readonly after: TextFile
}

/** The changes as a unified diff, with secrets and the values of local files masked. */
export function previewOf(changes: readonly Change[], opened: OpenProject): string {
  const mask = masking(opened)
  return changes
    .filter(({before, after}) => before?.text !== after.text)
    .map((change) => diffOf(change, relative(opened.cwd, change.after.path), mask))
    .join('')
}

/** The real texts are compared, so that a change inside a masked value still shows as one. */
function diffOf({before, after}: Change, shown: string, mask: (file: TextFile) => string): string {
  const mark = (file: TextFile): string => (file.bom && file.encoding === 'utf-8' ? '\ufeff' : '')
  const textOf = (file?: TextFile): string => (file ? mark(file) + file.text : '')
  const linesOf = (file?: TextFile): string[] => (file ? (mark(file) + mask(file)).split('\n') : [])
  const {hunks} = loadDiff().structuredPatch('', '', textOf(before), textOf(after), '', '', {context: 3})
  const [oldLines, newLines] = [linesOf(before), linesOf(after)]
  // A tab tells `patch` where a name with spaces ends.
  const name = shown.includes(' ') ? `${shown}\t` : shown
  const lines = [before ? `--- a/${name}` : '--- /dev/null', `+++ b/${name}`]
  for (const hunk of hunks) {
    lines.push(`@@ -${extent(hunk.oldStart, hunk.oldLines)} +${extent(hunk.newStart, hunk.newLines)} @@`)
    let [oldAt, newAt] = [hunk.oldStart - 1, hunk.newStart - 1]
    for (const line of hunk.lines) {
      if (line.startsWith('-')) lines.push(`-${oldLines[oldAt++]}`)
      else if (line.startsWith('+')) lines.push(`+${newLines[newAt++]}`)
      else if (line.startsWith('\\')) lines.push(line)
      else {
        // A name that is being changed may look secret on one side alone.
        const [old, fresh] = [oldLines[oldAt++], newLines[newAt++]]
        lines.push(` ${old === line.slice(1) ? fresh : old}`)
      }
    }
  }
  return `${lines.join('\n')}\n`
}

function extent(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`
}
