// Changes to files, as edits for the editor to make. The server writes nothing.
import type {TextEdit, WorkspaceEdit} from 'vscode-languageserver'

import {changedFiles, type Draft} from '../edit/draft'
import {textFile, type TextFile} from '../formats/text'
import type {Edit} from '../formats/yaml/edit'
import {loadDiff} from '../libraries'
import type {Documents} from './documents'

export interface FileChange {
  /** Undefined for a new file. */
  readonly before?: TextFile
  readonly after: TextFile
}

/** Past this many changed words, one edit replaces the whole text. */
const MAX_EDITS = 2000

export function changesIn(draft: Draft): FileChange[] {
  return changedFiles(draft).map((after) => ({before: draft.original.store.text(after.path, true), after}))
}

/** Undefined if it needs a new file, and the editor cannot make one. */
export function workspaceEdit(
  changes: readonly FileChange[],
  documents: Documents,
  mayCreate: boolean,
): WorkspaceEdit | undefined {
  const files = changes.map(({before, after}) => ({
    uri: documents.uriOf(after.path),
    isNew: before === undefined,
    version: documents.versionOf(after.path),
    edits: editsBetween(before ?? textFile(after.path), after.text, documents),
  }))
  if (!files.some(({isNew}) => isNew)) return {changes: Object.fromEntries(files.map(({uri, edits}) => [uri, edits]))}
  if (!mayCreate) return undefined
  return {
    documentChanges: files.flatMap(({uri, isNew, version, edits}) => [
      ...(isNew ? [{kind: 'create' as const, uri, options: {ignoreIfExists: true}}] : []),
      {textDocument: {uri, version}, edits},
    ]),
  }
}

/** Word by word, so that no edit carries a value that it leaves as it is. */
function editsBetween(file: TextFile, text: string, documents: Documents): TextEdit[] {
  const piecesOf = (whole: string): string[] => whole.match(/\w+|\r\n|[^]/gu) ?? []
  const parts = loadDiff().diffArrays(piecesOf(file.text), piecesOf(text), {maxEditLength: MAX_EDITS})
  if (!parts) return [{range: documents.rangeOf({file, start: 0, end: file.text.length}), newText: text}]
  const edits: Edit[] = []
  let at = 0
  for (const {value, added, removed} of parts) {
    const piece = value.join('')
    const end = added ? at : at + piece.length
    if (added || removed) {
      const open = edits.at(-1)?.end === at ? edits.pop() : undefined
      edits.push({start: open?.start ?? at, end, text: (open?.text ?? '') + (added ? piece : '')})
    }
    at = end
  }
  return edits.map(({start, end, text: newText}) => ({range: documents.rangeOf({file, start, end}), newText}))
}
