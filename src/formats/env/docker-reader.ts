import {linesOf, skip} from '../text'
import type {EnvEntry, EnvProblem, EnvSyntax} from './entry'
import {SPACE} from './white-space'

const MAX_LINE_BYTES = 64 * 1024

/** Reads an env file as `docker run --env-file` and `format: raw` do: no quotes, escapes or references. */
export function readDockerEnv(text: string): EnvSyntax {
  const entries: EnvEntry[] = []
  const problems: EnvProblem[] = []
  for (const line of linesOf(text)) {
    const indent = skip(SPACE, line.text, 0)
    const statement = line.text.slice(indent)
    if (statement === '' || statement.startsWith('#')) continue

    const equals = statement.indexOf('=')
    const name = equals < 0 ? statement : statement.slice(0, equals)
    const start = line.start + indent
    const key = {start, end: start + name.length}
    const typed = equals < 0 ? '' : statement.slice(equals + 1)
    const entry = {name, key, start, end: start + statement.length, typed}
    if (name === '' || /[ \t]/.test(name)) {
      problems.push({
        ...key,
        message: `docker rejects ${name ? 'a name with white space in it' : 'a line with no name'}`,
        hint: 'Write NAME=value on one line, with no "export" and no space before the "=".',
      })
    } else if (Buffer.byteLength(line.text) >= MAX_LINE_BYTES) {
      problems.push({...key, message: 'docker rejects a line of 64 KiB or more', hint: 'Mount the value as a file.'})
      entries.push({...entry, broken: true})
    } else entries.push(equals < 0 ? entry : {...entry, value: typed ? [typed] : []})
  }
  return {entries, problems}
}
