// A variable's lines in an example or a template that people wrote.
import type {Contract} from '../contract/contract'
import type {Variable} from '../contract/manifest'
import type {EnvFile} from '../facts/env-files'
import {lineStart, type Range, type TextFile} from '../formats/text'
import {commentsAbove, cutLines, insertLines, startWithComments} from '../formats/whole-lines'
import {exampleLines} from '../generate/example'
import {templateLines} from '../generate/template'

export function withVariable({file, kind, readers}: EnvFile, variable: Variable, contract: Contract): TextFile {
  const {text} = file
  const all = kind === 'template' ? templateLines(variable, contract) : exampleLines(variable, contract, readers)
  const end = text.trimEnd().length
  // A blank line keeps a comment that ends the file from becoming this variable's.
  const isApart =
    commentsAbove(`${text.slice(0, end)}\n`, end + 1).length > 0 ||
    (all.length > 1 && /\n\s*\n/.test(text.slice(0, end)))
  return {...file, text: insertLines(text, end, isApart ? ['', ...all] : all)}
}

/** @param descriptions Comments that say one of these are the variable's own, wherever they stand. */
export function withoutVariable(envFile: EnvFile, name: string, descriptions: readonly string[]): TextFile {
  const entries = [...envFile.entries, ...envFile.commented].filter((entry) => entry.name === name)
  let {text} = envFile.file
  for (const entry of entries.sort((a, b) => b.start - a.start)) {
    const start = describedFrom(text, entry, descriptions) ?? startWithComments(text, entry)
    text = cutLines(text, {start, end: entry.start + text.slice(entry.start, entry.end).trimEnd().length})
  }
  return {...envFile.file, text}
}

function describedFrom(text: string, {start}: Range, descriptions: readonly string[]): number | undefined {
  const words = (prose: string): string => prose.replace(/[\s#]+/g, ' ').trim()
  const wanted = new Set(descriptions.map(words))
  const end = lineStart(text, start)
  for (let from = end; from > 0;) {
    from = lineStart(text, from - 1)
    if (!text.slice(from, end).trimStart().startsWith('#')) break
    if (wanted.has(words(text.slice(from, end)))) return from
  }
  return undefined
}
