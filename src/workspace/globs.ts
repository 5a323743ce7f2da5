import {once} from '../collections'
import {loadPicomatch} from '../libraries'
import {isInside, relative, resolve} from '../paths'
import {walk} from './disk'

const WILDCARD = /[*?[\]{}()!]/

/** Tests paths against globs that are relative to a folder. A glob also takes in all that lies below its matches. */
export function globMatcher(folder: string, globs: readonly string[]): (path: string) => boolean {
  const tests = globs.map((glob) => {
    const keeps = glob.startsWith('!')
    return {keeps, test: globTest(folder, glob.slice(keeps ? 1 : 0).replace(/^\.?\/|\/$/g, ''))}
  })
  return (path) => tests.findLast(({test}) => test(path))?.keeps === false
}

function globTest(folder: string, glob: string): (path: string) => boolean {
  const stem = glob.replace(/(?:^|\/)\*\*$/, '')
  const literal = resolve(folder, stem)
  if (!WILDCARD.test(stem)) return (path) => isInside(literal, path)
  const matches = once(() => loadPicomatch()([glob, `${glob}/**`], {dot: true}))
  return (path) => isInside(literal, path) || matches()(relative(folder, path))
}

/** The files that globs starting with `../` may match, which discovery does not list. */
export function filesOutside(folder: string, globs: readonly string[]): string[] {
  return globs
    .filter((glob) => glob.startsWith('../'))
    .flatMap((glob) => {
      const stem = resolve(folder, glob.replace(/\/[^/]*[*?[{].*$/, ''))
      return [stem, ...walk(stem)]
    })
}
