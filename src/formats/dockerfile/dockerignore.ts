import {posix} from 'node:path'

import {cached} from '../../collections'
import {linesOf, type Problem} from '../text'

export interface Dockerignore {
  readonly rules: readonly {readonly keeps: boolean; readonly pattern: RegExp}[]
  readonly problems: readonly Problem[]
}

export function readDockerignore(text: string): Dockerignore {
  const rules: Dockerignore['rules'][number][] = []
  const problems: Problem[] = []
  for (const {start, end, text: line} of linesOf(text)) {
    if (line.startsWith('#') || line.trim() === '') continue
    const keeps = line.trim().startsWith('!')
    const typed = line.trim().slice(keeps ? 1 : 0)
    const pattern = typed ? pathPattern(cleanPath(typed.trim())) : undefined
    if (pattern) rules.push({keeps, pattern})
    else {
      const hint = 'Close each [, and put a pattern after each ! and a character after each backslash.'
      problems.push({start, end, message: 'Docker rejects this pattern', hint})
    }
  }
  return {rules, problems}
}

/** The last rule that matches the path, or a folder above it, decides. */
export function isExcluded({rules}: Dockerignore, path: string): boolean {
  const rule = rules.findLast(({pattern}) => matchesOrIsBelow(pattern, path))
  return rule !== undefined && !rule.keeps
}

export function matchesOrIsBelow(pattern: RegExp, path: string): boolean {
  for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1)) {
    if (pattern.test(path.slice(0, end))) return true
  }
  return false
}

/** A path relative to the build context, without `./`, `..` or slashes at its ends. */
export function cleanPath(path: string): string {
  return posix.normalize(path).replace(/^\/|\/$/g, '') || '.'
}

const WILDCARDS = /\*\*\/?|\*|\?|\[\^?(?:\\.|[^\]\\])+\]|\\.|[^\w/]/gs

const patterns = new Map<string, RegExp | undefined>()

/** Docker's wildcards as a regular expression; undefined for a malformed pattern. */
export function pathPattern(glob: string): RegExp | undefined {
  return cached(patterns, glob, () => compile(glob))
}

function compile(glob: string): RegExp | undefined {
  // `**` before plain text matches any prefix, where elsewhere it stands for whole folders.
  const isSuffix = /^\*\*[^*?[\\/][^*?[\\]*$/.test(glob)
  let malformed = glob.length > 4096
  const source = glob.slice(0, 4096).replace(WILDCARDS, (token, offset: number) => {
    if (token.startsWith('**')) return isSuffix || offset + token.length === glob.length ? '.*' : '(?:.*/)?'
    if (token === '*') return '[^/]*'
    if (token === '?') return '[^/]'
    malformed ||= token === '[' || token === '\\'
    return token.length > 1 ? token : `\\${token}`
  })
  try {
    // Repeats add nothing, but would multiply the backtracking.
    return malformed ? undefined : new RegExp(`^${source.replace(/(\(\?:\.\*\/\)\?)\1+/g, '$1')}$`)
  } catch {
    return undefined
  }
}
