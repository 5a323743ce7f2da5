/** The map's value for a key, made and stored on first use. */
export function cached<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  const known = map.get(key)
  if (known !== undefined || map.has(key)) return known as V
  const made = make()
  map.set(key, made)
  return made
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** One list from many, which may come from any iterable. */
export function concat<V>(lists: Iterable<readonly V[]>): V[] {
  const all: V[] = []
  for (const list of lists) for (const item of list) all.push(item)
  return all
}

/** The first item for each key, in order. */
export function uniqueBy<V>(items: Iterable<V>, keyOf: (item: V) => unknown): V[] {
  const firsts = new Map<unknown, V>()
  for (const item of items) cached(firsts, keyOf(item), () => item)
  return [...firsts.values()]
}

/** A getter that computes its value once, and only if asked. */
export function once<T>(make: () => T): () => T {
  let made: {value: T} | undefined
  return () => (made ??= {value: make()}).value
}

/** Orders by code unit, so that output is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}
