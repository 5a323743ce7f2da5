import {groupBy, once} from '../collections'

/** The words of a list that is typed with white space between them. */
export function wordSet(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/))
}

/** Tests names against such a list, in which a `*` at the end of a word stands for any rest. */
export function nameTest(list: string): (name: string) => boolean {
  const read = once(() => {
    const words = wordSet(list)
    const prefixes = [...words].filter((word) => word.endsWith('*')).map((word) => word.slice(0, -1))
    return {words, byInitial: groupBy(prefixes, (prefix) => prefix[0])}
  })
  return (name) => {
    const {words, byInitial} = read()
    return words.has(name) || (byInitial.get(name[0])?.some((prefix) => name.startsWith(prefix)) ?? false)
  }
}
