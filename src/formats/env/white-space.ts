/** White space as Go defines it: unlike JavaScript's, it has U+0085 and lacks the byte-order mark. */
export const SPACE = /[\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]*/y

const ONE_SPACE = new RegExp(SPACE.source.slice(0, -1))

export function trimEnd(text: string): string {
  let end = text.length
  while (end > 0 && ONE_SPACE.test(text.charAt(end - 1))) end--
  return text.slice(0, end)
}
