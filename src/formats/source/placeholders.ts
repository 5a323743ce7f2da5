// Reads in a framework's configuration: Spring's and Symfony's placeholders, and the ERB in Rails' YAML.
import {lineStart} from '../text'
import {codeReadsIn, type CodeRead} from './code-reads'
import {languageOf} from './languages'
import {contextFinder} from './lexer'

const SPRING = /\$\{([A-Z][A-Z\d_]*)(?=([:}]))/g
const SYMFONY = /%env\(((?:[\w.\\-]{0,80}:){0,6})([A-Za-z_]\w*)(?=\)%)/g
const ERB = /<%(?![#%])[^]{0,2000}?%>/g

function isCommented(text: string, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - 400), offset)
  return /^\s*(?:#|\/\/|\*|<!--)| # /.test(before.slice(lineStart(before, before.length)))
}

export function springReadsIn(text: string): CodeRead[] {
  return [...text.matchAll(SPRING)]
    .filter(({index}) => !isCommented(text, index))
    .map(({1: name = '', 2: next, index}) => {
      const isFallback = /\$\{[\w.-]+:$/.test(text.slice(Math.max(0, index - 100), index))
      const need = next === ':' || isFallback ? 'optional' : 'required'
      return {name, start: index + 2, end: index + 2 + name.length, need}
    })
}

/** Kotlin has `${NAME}` of its own, so only what stands in the annotation counts. */
export function springValuesIn(text: string): CodeRead[] {
  return springReadsIn(text).filter(({start}) =>
    /@Value\((?:value ?= ?)?"[^"]*$/.test(text.slice(Math.max(0, start - 200), start)),
  )
}

export function symfonyReadsIn(text: string): CodeRead[] {
  const uses = [...text.matchAll(SYMFONY)].map(({0: whole, 1: processors = '', 2: name = '', index}): CodeRead => {
    const end = index + whole.length
    return {name, start: end - name.length, end, need: /\bdef(?:ault|ined):/.test(processors) ? 'optional' : 'required'}
  })
  const defaults = [...text.matchAll(/(?<!%)\benv\((\w+)\)["']?:/g)].map(({1: name = '', index}): CodeRead => ({
    name,
    start: index + 4,
    end: index + 4 + name.length,
    need: 'optional',
  }))
  return [...uses, ...defaults].filter(({start}) => !isCommented(text, start))
}

export function erbReadsIn(text: string): CodeRead[] {
  const ruby = languageOf('.rb')
  if (!ruby) return []
  // All but the code is blanked, so that offsets hold.
  let code = ''
  for (const {0: tag, index} of text.matchAll(ERB))
    if (!isCommented(text, index)) code += `${' '.repeat(index - code.length)}   ${tag.slice(3, -2)} \n`
  return codeReadsIn(code, ruby, contextFinder(code, ruby))
}
