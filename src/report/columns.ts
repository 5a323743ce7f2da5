export const WIDTH = 100
/** Below this width, a table's last column goes under the others. */
export const NARROW = 70
const MIN_CELL = 8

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

/** Fills lines with whole words. One that is wider than a line gets a line of its own. */
export function fill(text: string, width: number, measure = (part: string): number => part.length): string[] {
  const lines: string[] = []
  let line = ''
  for (const word of text.match(/ *[^ ]+/g) ?? []) {
    if (line === '' || measure(line + word) <= width) line += word
    else {
      lines.push(line)
      line = word.trimStart()
    }
  }
  return [...lines, line]
}

/** Wraps the lines that are too long, each under its own indent. Paths and flags stay whole, to be copied. */
export function fold(text: string, width: number): string {
  return text.replace(/^( *)(.+)$/gm, (line, indent: string, rest: string) =>
    line.length <= width ? line : indent + fill(rest, width - indent.length).join(`\n${indent}`),
  )
}

/** One row of a table. A cell that is too wide for its column keeps its line, and the rest go to the next. */
export function row(cells: readonly string[], starts: readonly number[], width = WIDTH): string[] {
  const lines = ['']
  for (const [index, cell] of cells.entries()) {
    const start = starts[index] ?? 0
    if (cell === '') continue
    const last = lines.pop() ?? ''
    const fits = last === '' || last.length + 2 <= start
    const [first = '', ...rest] = wrap(cell, Math.max(MIN_CELL, width - start))
    lines.push(...(fits ? [] : [last]), (fits ? last : '').padEnd(start) + first)
    for (const line of rest) lines.push(' '.repeat(start) + line)
  }
  return lines
}
