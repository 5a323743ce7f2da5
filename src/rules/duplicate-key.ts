import {referencesIn, type Template} from '../formats/compose/interpolation'
import {looksLikeData} from '../formats/shapes/names'
import {positionAt, spanIn, type Range, type TextFile} from '../formats/text'
import {defineRule, type Report} from './rule'

interface Keyed {
  readonly name: string
  readonly key: Range
  readonly value?: Template
}

export const duplicateKey = defineRule({
  id: 'duplicate-key',
  severity: 'warning',
  summary: 'A key is set twice in one env file, or in one compose list.',
  why: 'The last value wins, so editing the first one does nothing.',
  details: 'A line that builds on the earlier value, as in A=${A},more, is deliberate.',
  *check({envFiles, composeFiles}) {
    for (const {file, entries, names, problems, statements, foreign} of envFiles)
      if (!foreign && (problems.length > 0 || names.size !== statements.length)) yield* repeats(file, entries)
    for (const {compose} of composeFiles) {
      if (!compose.foreign) for (const entries of compose.blocks.values()) yield* repeats(compose.file, entries)
    }
  },
})

function* repeats(file: TextFile, entries: readonly Keyed[]): Generator<Report> {
  const firsts = new Map<string, Keyed>()
  for (const entry of entries) {
    const {name} = entry
    const first = firsts.get(name)
    if (!first) firsts.set(name, entry)
    if (!first || name === '' || looksLikeData(name)) continue
    if (!('scalar' in entry) && referencesIn(entry.value ?? []).some((reference) => reference.name === name)) continue
    const message = `${name} is already set on line ${positionAt(file, first.key.start).line}`
    yield {at: spanIn(file, entry.key), variable: name, message, hint: 'Remove one of the two. The last one wins.'}
  }
}
