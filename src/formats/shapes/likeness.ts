// How alike two variables' names are.
import {cached} from '../../collections'
import {editDistance} from '../../wording'

/** `typo`: one word is misspelt, or the words are parted or ordered otherwise. `word`: one word is added, or is another. */
export type Likeness = {readonly kind: 'typo' | 'word'; readonly words: readonly [string, string]}

export function likenessOf(a: string, b: string): Likeness | undefined {
  if (a === b || Math.abs(a.length - b.length) > 12) return undefined
  const [left, right] = [a.split('_'), b.split('_')]
  if (left.join('') === right.join('') || (left.length > 2 && sortedWords(a) === sortedWords(b)))
    return {kind: 'typo', words: ['', '']}
  const count = Math.min(left.length, right.length)
  while (left.length > 0 && left[0] === right[0]) [left, right].forEach((words) => words.shift())
  while (left.length > 0 && left.at(-1) === right.at(-1)) [left, right].forEach((words) => words.pop())
  if (left.length > 1 || right.length > 1) return undefined
  const words = [left[0] ?? '', right[0] ?? ''] as const
  // Numbered names come in series.
  if (words[0].replace(/\d/g, '') === words[1].replace(/\d/g, '')) return undefined
  const longest = Math.max(words[0].length, words[1].length)
  const limit = longest >= 7 ? 2 : 1
  if (longest >= 4 && editDistance(words[0], words[1], limit + 1) <= limit) return {kind: 'typo', words}
  return count >= 3 ? {kind: 'word', words} : undefined
}

function sortedWords(name: string): string {
  return name.split('_').sort().join('_')
}

/** Gives those of the names that `likenessOf` may find alike to another, so that not every pair is compared. */
export function likenessIndex(names: Iterable<string>): (name: string) => string[] {
  // With one word left out, two names that are alike are the same, or the one is the other.
  const keysOf = (name: string): string[] => {
    const words = name.split('_')
    return [name, words.join(''), `~${sortedWords(name)}`, ...words.map((_, at) => words.toSpliced(at, 1).join('_'))]
  }
  const byKey = new Map<string, string[]>()
  for (const name of names) for (const key of keysOf(name)) cached(byKey, key, () => []).push(name)
  return (name) =>
    [...new Set(keysOf(name).flatMap((key) => byKey.get(key) ?? []))].filter((other) => likenessOf(name, other))
}
