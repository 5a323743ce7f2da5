// The editor's view of files: URIs, unsaved text, and positions in lines and UTF-16 units.
import type {Location, Position as EditorPosition, Range as EditorRange, TextDocuments} from 'vscode-languageserver'
import type {TextDocument} from 'vscode-languageserver-textdocument'

import {textFile, type Span, type TextFile} from '../formats/text'
import {loadTextDocument, loadUri} from '../libraries'
import {dirname, isInside, join, relative, resolve, upward} from '../paths'
import {hasEntry, readable, readFromDisk, realPath} from '../workspace/disk'

export interface Documents {
  /** Undefined for what is no file. */
  pathOf(uri: string): string | undefined
  uriOf(path: string): string
  /** The open files, as they would be saved. */
  unsaved(): TextFile[]
  fileAt(uri: string): TextFile | undefined
  offsetAt(file: TextFile, position: EditorPosition): number
  rangeOf(span: Span): EditorRange
  locationOf(span: Span): Location
  versionOf(path: string): number | null
  /** The workspace folders, as real paths. */
  readonly folders: Map<string, string>
}

export function openDocuments(open: TextDocuments<TextDocument>): Documents {
  const {URI} = loadUri()
  const folders = new Map<string, string>()
  const pathOf = (uri: string): string | undefined => {
    const parsed = URI.parse(uri)
    const path = parsed.scheme === 'file' ? resolve('', parsed.fsPath) : undefined
    if (path === undefined) return undefined
    // A file that is not saved yet may lie in a folder that is not there either.
    const folder = [...upward(dirname(path))].find(hasEntry) ?? dirname(path)
    return join(realPath(folder), relative(folder, path))
  }
  const paths = new WeakMap<TextDocument, string | undefined>()
  const ownPath = (document: TextDocument): string | undefined => {
    if (!paths.has(document)) paths.set(document, pathOf(document.uri))
    return paths.get(document)
  }
  const openAt = (path: string): TextDocument | undefined => open.all().find((document) => ownPath(document) === path)
  const asFile = (document: TextDocument): TextFile | undefined => {
    const path = ownPath(document)
    if (path === undefined) return undefined
    // An editor hands over decoded text, and will save it as it found it.
    const saved = readable(readFromDisk(path)) ?? textFile(path)
    return {...saved, text: document.getText().replace(/^\ufeff/, '')}
  }
  /** Some editors count a byte-order mark as a character of the first line. */
  const markIn = (path: string): number => Number(openAt(path)?.getText().startsWith('\ufeff') ?? false)
  const measures = new WeakMap<TextFile, TextDocument>()
  const measureOf = (file: TextFile): TextDocument => {
    const measure =
      measures.get(file) ??
      loadTextDocument().TextDocument.create('', '', 0, '\ufeff'.repeat(markIn(file.path)) + file.text)
    measures.set(file, measure)
    return measure
  }
  const shiftIn = (file: TextFile): number => measureOf(file).getText().length - file.text.length

  /** A folder that the editor reaches through a link keeps that name. */
  const uriOf = (path: string): string => {
    const [uri, real] = [...folders].find(([, folder]) => isInside(folder, path)) ?? []
    return (
      openAt(path)?.uri ??
      (uri && real ? loadUri().Utils.joinPath(URI.parse(uri), relative(real, path)) : URI.file(path)).toString()
    )
  }
  const rangeOf = ({file, start, end}: Span): EditorRange => ({
    start: measureOf(file).positionAt(start + shiftIn(file)),
    end: measureOf(file).positionAt(Math.max(start, end) + shiftIn(file)),
  })
  return {
    pathOf,
    uriOf,
    rangeOf,
    folders,
    unsaved: () => open.all().flatMap((document) => asFile(document) ?? []),
    fileAt: (uri) => {
      const document = open.get(uri)
      const path = pathOf(uri)
      const content = document ? asFile(document) : path === undefined ? undefined : readFromDisk(path)
      return readable(content)
    },
    offsetAt: (file, position) => Math.max(0, measureOf(file).offsetAt(position) - shiftIn(file)),
    locationOf: (span) => ({uri: uriOf(span.file.path), range: rangeOf(span)}),
    versionOf: (path) => openAt(path)?.version ?? null,
  }
}
