import {escaped, firstLine, marked, type Statement} from './statement'

/** Any backslash hides the quote after it, even a doubled one, unless no later quote can close the value. */
const QUOTED = /^(["'])((?:(?!\1)[^]|(?<=\\)\1)*)\1/
const LINE_END = /^[^\S\n]*(?:#|\n|$)/

export function readPython(text: string): Statement {
  const statement = text.replace(/^export[^\S\n]+/, '')
  const head = /^(?:'([^']+)'|([^\s#='][^\s#=]*))[^\S\n]*(=[^\S\n]*)?/.exec(statement)
  if (!head) return {fault: 'name'}
  const name = head[1] ?? head[2]
  const rest = statement.slice(head[0].length)
  if (!head[3]) return LINE_END.test(rest) ? {name} : {fault: firstLine(rest).includes('=') ? 'name' : 'no-equals'}
  if (!/^["']/.test(rest)) return {name, value: expanded((firstLine(rest).split(/\s#/)[0] ?? '').trimEnd())}

  const [whole, quote, content = ''] = QUOTED.exec(rest) ?? []
  if (whole === undefined) return {fault: 'unclosed'}
  if (!LINE_END.test(rest.slice(whole.length))) return {fault: /\\["'].*\n/.test(whole) ? 'unclosed' : 'after-quote'}
  const escapes = quote === '"' ? /\\(["'\\abfnrtv])/g : /\\(['\\])/g
  return {name, value: expanded(content.replace(escapes, (_, character: string) => escaped(character)))}
}

/** Only braces make a reference, and no quoting stops them. */
function expanded(value: string): string {
  return value.replace(/\$\{([^:}]{0,256})(?:(:-)([^}]{0,4096}))?\}/g, (_, ...[name, operator, argument]: string[]) =>
    marked(name ?? '', operator, argument),
  )
}
