// The names that code sets for itself: by assignment, or in a bundler's configuration.
import {entriesOf, isCapitals, type Code} from './code'
import {ENVIRONMENT, type Name} from './reads'

const ASSIGNED = /process\.env(?:\.|\[["'])(\w+)(?=(?:["']\])? ?=(?![=>]))/g
const DEFINED = new RegExp(String.raw`["']${ENVIRONMENT}\.(\w+)(?=["']\]?:)`, 'g')
const BLOCK = /\benv: ?\{|["']process\.env["']: ?\{/g
const BUNDLER_CONFIG = /(?:^|\/)(?:next|vite|webpack|rspack|nuxt|tsup)\.config\.[\w.]+$/

export function settingsIn(code: Code, path: string): Name[] {
  const {text, bare} = code
  const named = [...text.matchAll(ASSIGNED), ...text.matchAll(DEFINED)]
    .filter(({0: whole, index}) => bare[index] === whole[0]?.replace("'", '"'))
    .map(({0: whole, 1: name = '', index}) => ({
      name,
      start: index + whole.length - name.length,
      end: index + whole.length,
    }))
  const keys = (BUNDLER_CONFIG.test(path) ? [...text.matchAll(BLOCK)] : [])
    .map(({0: whole, index}) => index + whole.length - 1)
    .flatMap((open) => (bare[open] === '{' ? entriesOf(code, open) : []))
    .filter(({name}) => isCapitals(name))
  return [...named, ...keys.map(({value, ...key}): Name => ({...key, shorthand: value ? undefined : 'key'}))]
}
