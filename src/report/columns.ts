export const WIDTH = 100

/** Breaks text into lines of at most `width`, at spaces where it can. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = []
  let at = 0
  while (text.length - at > width) {
    const space = text.slice(at, at + width + 1).lastIndexOf(' ')
    const length = space > width / 2 ? space : width
    lines.push(text.slice(at, at + length))
    at += length + (space > width / 2 ? 1 : 0)
  }
  return [...lines, text.slice(at)]
}

/** One row of a table. A cell that is too wide for its column keeps its line, and the rest go to the next. */
export function row(cells: readonly string[], starts: readonly number[]): string[] {
  const lines = ['']
  for (const [index, cell] of cells.entries()) {
    const start = starts[index] ?? 0
    if (cell === '') continue
    const last = lines.pop() ?? ''
    const fits = last === '' || last.length + 2 <= start
    const [first = '', ...rest] = wrap(cell, WIDTH - start)
    lines.push(...(fits ? [] : [last]), (fits ? last : '').padEnd(start) + first)
    for (const line of rest) lines.push(' '.repeat(start) + line)
  }
  return lines
}
