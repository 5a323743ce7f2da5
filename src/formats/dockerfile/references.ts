import type {Range} from '../text'
import type {Instruction} from './instructions'
import type {Dockerfile} from './stages'

export interface DockerfileReference extends Range {
  readonly name: string
  readonly hasDefault: boolean
}

const COMMENT_OR_REFERENCE = /^[ \t]*#.*|\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)(:?[-+=])?)/gm

/** Each `$NAME` in an instruction and its heredocs, be it for BuildKit or for the shell that the instruction starts. */
export function variablesUsedBy({file, escape}: Dockerfile, {start, end}: Instruction): DockerfileReference[] {
  const text = file.text.slice(start, end)
  if (!text.includes('$')) return []
  return [...text.matchAll(COMMENT_OR_REFERENCE)].flatMap(({1: bare, 2: braced, 3: modifier, index}) => {
    const name = bare ?? braced
    if (name === undefined || text[index - 1] === escape) return []
    const from = start + index + (bare ? 1 : 2)
    return {name, hasDefault: modifier !== undefined, start: from, end: from + name.length}
  })
}
