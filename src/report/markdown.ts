import {visible} from '../formats/escape'

export const oneLine = (text: string): string => visible(text.replace(/\s*\n\s*/g, ' '))

export function inlineCode(text: string): string {
  const fence = '`'.repeat(1 + Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)))
  return fence.length > 1 ? `${fence} ${oneLine(text)} ${fence}` : `\`${oneLine(text)}\``
}
