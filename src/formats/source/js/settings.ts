// The names that code sets for itself: by assignment, in a bundler's configuration, or for a process that it starts.
import {bareOf, entriesOf, isCapitals, type Code} from './code'
import {ENVIRONMENT, type Name} from './reads'

export interface Setting extends Name {
  /** Its value is that of the same variable. */
  readonly isPassedOn?: boolean
}

const ASSIGNED = /process\.env(?:\.|\[["'])(\w+)(?=(?:["']\])? ?=(?![=>]))/g
const DEFINED = new RegExp(String.raw`["']${ENVIRONMENT}\.(\w+)(?=["']\]?:)`, 'g')
const BLOCK = /\benv: ?\{|["']process\.env["']: ?\{/g
const BUNDLER_CONFIG = /(?:^|\/)(?:next|vite|webpack|rspack|nuxt|tsup)\.config\.[\w.]+$/

export function settingsIn(code: Code, path: string): Setting[] {
  const {text, bare} = code
  const named = [...text.matchAll(ASSIGNED), ...text.matchAll(DEFINED)]
    .filter(({0: whole, index}) => bare[index] === whole[0]?.replace("'", '"'))
    .map(({0: whole, 1: name = '', index}) => {
      const end = index + whole.length
      return {name, start: end - name.length, end}
    })
  if (BUNDLER_CONFIG.test(path)) return [...named, ...blockKeys(code)]
  return text.includes('child_process') ? [...named, ...blockKeys(code).filter(({name}) => isCapitals(name))] : named
}

function blockKeys(code: Code): Setting[] {
  return [...code.text.matchAll(BLOCK)]
    .map(({0: whole, index}) => index + whole.length - 1)
    .flatMap((open) => (code.bare[open] === '{' ? entriesOf(code, open) : []))
    .map(({value, ...key}) =>
      value ? {...key, isPassedOn: bareOf(code, value).includes(`env.${key.name}`)} : {...key, shorthand: 'key'},
    )
}
