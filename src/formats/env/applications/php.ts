import {once} from '../../../collections'
import {endsLine, escaped, firstLine, marked, type Statement} from './statement'

/** `export` counts only before two or more characters. */
const namePattern = once(
  () => new RegExp(String.raw`^(?:export[ \t]+(?=..))?(["']?)([\p{Ll}\p{Lu}\p{M}\p{N}_.]+)\1$`, 'u'),
)

export function readPhp(text: string): Statement {
  const line = firstLine(text)
  const equals = line.indexOf('=')
  const name = namePattern().exec(equals < 0 ? line : trimmed(line.slice(0, equals)))?.[2]
  if (name === undefined) return {fault: equals < 0 ? 'no-equals' : 'name'}
  if (equals < 0) return {name}
  if (!opensLines(line)) return {name, ...readValue(trimmed(line.slice(equals + 1)), text.slice(line.length))}
  if (line[equals + 1] !== '"') return {fault: 'false-opening'}

  const lines = text.slice(equals + 1).split('\n')
  const last = lines.findIndex((one, index) => index > 0 && (one === '"' || quotesIn(one) > 0))
  return last < 0 ? {fault: 'unclosed'} : {name, ...readValue(trimmed(lines.slice(0, last + 1).join('\n')), '')}
}

/** phpdotenv joins lines before it looks for comments and quotes, so `="` counts wherever it stands. */
export function opensLines(line: string): boolean {
  return line.includes('="') && quotesIn(line) < 2
}

function quotesIn(line: string): number {
  return line.replaceAll('\\\\', '').match(/(?<=[^\\])"/g)?.length ?? 0
}

function trimmed(text: string): string {
  return text.replace(/^[ \t\v]+|(?<![ \t\v])[ \t\v]+$/g, '')
}

function readValue(typed: string, below: string): Statement {
  const quote = /^["']/.exec(typed)?.[0]
  const match = /^(?:'([^']*)'|"((?:[^"\\]|\\[^])*)"|(?!["'])([^ \t\v\f#]*))/.exec(typed)
  if (!match) return {fault: quote && below.includes(quote) ? 'several-lines' : 'unclosed'}
  const [whole, single, double, bare = ''] = match
  if (double?.replace(/\\["$\\fnrtv]/g, '').includes('\\')) return {fault: 'escape'}
  const rest = typed.slice(whole.length)
  if (!endsLine(rest) || rest.includes('\n')) return {fault: quote ? 'after-quote' : 'space'}
  if (single !== undefined) return {value: single}
  if (double === undefined) return {value: bare.replace(/\$\{([\w.]+)\}/g, (_, name: string) => marked(name))}
  return {
    value: double.replace(/\\(.)|\$\{([\w.]+)\}/g, (_, character: string | undefined, name: string) =>
      character ? escaped(character) : marked(name),
    ),
  }
}
