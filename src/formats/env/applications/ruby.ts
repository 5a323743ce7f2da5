import {COMMAND, endsLine, firstLine, marked, type Statement} from './statement'

/** Quotes count only if the line ends after them. Otherwise they are text. */
const QUOTED = /^[ \t]*(["'])(?:(?!\1)[^]|(?<=\\)\1)*\1(?=[ \t]*(?:#|\n|$))/
const LINE_BREAKS = {
  cause: "has an escaped line break, which Ruby's dotenv keeps as two characters from version 3 on",
  hint: 'Type real line breaks inside the double quotes.',
}

export function readRuby(text: string): Statement {
  const [head, exported, name, separator] = /^(export[ \t]+)?([\w.]+)([ \t]*=|:[ \t\n])?/.exec(text) ?? []
  const rest = text.slice(head?.length)
  if (!head || (!separator && !endsLine(rest))) return {fault: firstLine(text).includes('=') ? 'name' : 'no-equals'}
  if (exported && /^(?:#|\n|$)/.test(separator ? rest : '')) return {fault: 'bare-export'}
  if (!separator) return {name}

  const typed = (QUOTED.exec(rest)?.[0] ?? firstLine(rest).split('#')[0] ?? '').replace(
    /^[ \t]+|(?<![ \t])[ \t]+$/g,
    '',
  )
  const [, quote, content = typed] = /^(["'])(.*)\1$/s.exec(typed) ?? []
  if (quote === "'") return {name, value: content}
  const kept = quote ? content.replace(/\\[nr]/g, '\\$&') : content
  const hasBreaks = quote && /(?<!\\)\\n/.test(content) && !/^[A-Za-z]:\\/.test(content)
  return {name, value: substituted(kept.replace(/\\([^$])/g, '$1')), doubt: hasBreaks ? LINE_BREAKS : undefined}
}

function substituted(value: string): string {
  return value
    .replace(/(\\?)\$\((?:[^()]|\([^()]+\))+\)/g, (all, backslash: string) => (backslash ? all.slice(1) : COMMAND))
    .replace(/(\\?)\$(?!\()\{?(\w*)\}?/g, (all, backslash: string, name: string) => {
      if (backslash) return all.slice(1)
      return name ? marked(name) : all
    })
}
