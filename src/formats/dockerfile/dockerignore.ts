import {posix} from 'node:path'

import {cached} from '../../collections'
import {linesOf, type Problem} from '../text'

export interface Dockerignore {
  readonly rules: readonly {readonly keeps: boolean; readonly glob: string; readonly pattern: RegExp}[]
  readonly problems: readonly Problem[]
}

export function readDockerignore(text: string): Dockerignore {
  const rules: Dockerignore['rules'][number][] = []
  const problems: Problem[] = []
  for (const {start, end, text: line} of linesOf(text)) {
    if (line.startsWith('#') || line.trim() === '') continue
    const keeps = line.trim().startsWith('!')
    const typed = line.trim().slice(keeps ? 1 : 0)
    const glob = cleanPath(typed.trim())
    const pattern = typed ? pathPattern(glob) : undefined
    if (pattern) rules.push({keeps, glob, pattern})
    else {
      const hint = 'Close each [, and put a pattern after each ! and a character after each backslash.'
      problems.push({start, end, message: 'Docker rejects this pattern', hint})
    }
  }
  return {rules, problems}
}

/**
 * Goes down the path as BuildKit does. A rule is tried only where it would change the outcome, and holds for all below
 * a folder only if it was tried there. So `!src` brings back nothing of a folder that was never out.
 */
export function isExcluded({rules}: Dockerignore, path: string): boolean {
  const matched = new Set<unknown>()
  let isOut = false
  for (let end = 0; end < path.length;) {
    end = (path.indexOf('/', end + 1) + 1 || path.length + 1) - 1
    const place = path.slice(0, end)
    isOut = false
    for (const rule of rules) {
      if (!matched.has(rule) && (rule.keeps !== isOut || !rule.pattern.test(place))) continue
      matched.add(rule)
      isOut = !rule.keeps
    }
  }
  return isOut
}

/** Whether a folder is excluded, and no `!` line can bring back anything below it. */
export function isShutOut(ignore: Dockerignore, folder: string): boolean {
  return isExcluded(ignore, folder) && !ignore.rules.some(({keeps, glob}) => keeps && mayMatchBelow(glob, folder))
}

/** Whether a pattern can match something in a folder, or the folder as a whole. */
export function mayMatchBelow(glob: string, folder: string): boolean {
  if (glob === '.') return true
  const parts = glob.split('/')
  const deep = parts.findIndex((part) => part.includes('**'))
  return folder
    .split('/')
    .slice(0, deep < 0 ? parts.length : deep)
    .every((name, index) => pathPattern(parts[index] ?? '')?.test(name))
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
