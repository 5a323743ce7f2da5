/** Controls, line separators, and the marks that reorder text on a screen. */
// eslint-disable-next-line no-control-regex
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]/g
const NAMED: Readonly<Record<string, string>> = {'\n': '\\n', '\r': '\\r', '\t': '\\t'}

function codeOf(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
}

/** Text from a file, made safe for one line of a terminal. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (char) => NAMED[char] ?? codeOf(char))
}

/** The same for text whose line ends are our own. */
export function visibleLines(text: string): string {
  return text.replace(UNSAFE, (char) => (char === '\n' ? char : (NAMED[char] ?? codeOf(char))))
}

/** JSON with nothing raw in it that a terminal would act on. */
export function toJson(data: unknown): string {
  return `${JSON.stringify(data, undefined, 2).replace(UNSAFE, (char) => (char === '\n' ? char : codeOf(char)))}\n`
}
