// Where a place lies in YAML that may not parse yet, going by indentation and open brackets.

/** Stands for a list's item among the keys. */
export const ITEM = '-'

const LINE = /^(\s*)(-\s+|-$)?["']?([\w.$-]+(?=["']?:(?:\s|$)))?/

/** The keys and items that hold the place, outermost first. A key on its own line does not count. */
export function keysAbove(text: string, offset: number): string[] {
  const lines = text.slice(0, offset).split('\n')
  const own = lines.pop() ?? ''
  const [, space = '', dash, key] = LINE.exec(own) ?? []
  const keys = [...(dash ? [ITEM] : []), ...inFlow(own, key)]
  let indent = space.length
  // A list may stand at the indentation of its key.
  let isItem = dash !== undefined
  for (const line of lines.reverse().filter((one) => !/^\s*(?:#|$)/.test(one))) {
    const [, before = '', item = '', name] = LINE.exec(line) ?? []
    const column = before.length + item.length
    if (name !== undefined && (column < indent || (column === indent && isItem))) {
      keys.unshift(name)
      ;[indent, isItem] = [column, false]
    }
    if (item && before.length < indent) {
      keys.unshift(ITEM)
      ;[indent, isItem] = [before.length, true]
    }
  }
  return keys
}

/** For `key: [{a: 1, ` this is `key` and an item. */
function inFlow(line: string, first: string | undefined): string[] {
  const open: string[][] = []
  let key = first
  for (const [token, name] of line.replace(/\$\{[^}]*\}?|"[^"]*"|'[^']*'/g, '').matchAll(/([\w.-]+):|[[\]{},]/g)) {
    if (name !== undefined) key = name
    else if (token === '{' || token === '[') open.push([key ?? [], token === '[' ? ITEM : []].flat())
    else if (token !== ',') open.pop()
    if (name === undefined) key = undefined
  }
  return open.flat()
}
