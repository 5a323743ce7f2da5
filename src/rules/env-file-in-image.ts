import {groupBy} from '../collections'
import type {CopiedFile, CopyStep} from '../facts/images/copied-files'
import {relative} from '../paths'
import {listOf} from '../wording'
import {defineRule, type Report} from './rule'

export const envFileInImage = defineRule({
  id: 'env-file-in-image',
  severity: 'error',
  summary: 'COPY or ADD brings a local env file into an image.',
  why: 'The file stays in its layer, with every secret in it, even if a later step deletes it.',
  details:
    'A file copied by name counts whether or not it exists here. A folder or a wildcard counts if .dockerignore lets a file with a secret through. It is a warning in a stage that is not shipped, and where only an example shows that the file will exist. A tracked file without secrets is fine. COPY --from is not followed, so read the warnings too.',
  fixes: 'Adds the file to .dockerignore, unless a Dockerfile copies it by name.',
  *check({copiedFiles, cwd}) {
    const named = copiedFiles.filter(({isNamed}) => isNamed)
    yield* named.map(byName)
    const needed = new Set(named.map(({path}) => path))
    const along = copiedFiles.filter(({isNamed}) => !isNamed)
    for (const [step, files] of groupBy(along, (file) => file.step)) yield withOthers(step, files, needed, cwd)
  },
})

function byName({name, step: {at, typed, isShipped}}: CopiedFile): Report {
  return {
    at,
    severity: isShipped ? 'error' : 'warning',
    subject: name,
    cause: `${at.file.path}\0${at.start}\0${name}`,
    message: `${typed} is copied into ${destination(isShipped)}`,
    hint: 'Do not copy it. Pass it at run time with env_file, or to one step with RUN --mount=type=secret.',
  }
}

/** @param needed The files that a Dockerfile copies by name, whose build would break if they were ignored. */
function withOthers(
  {at, instruction, build, isShipped}: CopyStep,
  files: readonly CopiedFile[],
  needed: ReadonlySet<string>,
  cwd: string,
): Report {
  const exists = files.some((file) => file.exists)
  const names = listOf(files.filter((file) => file.exists === exists).map(({name}) => name))
  const brings = exists ? `brings ${names}` : `will bring ${names}, once made from the example,`
  const lines = files.map(({name}) => name.replace(/[*?[\\]|^[#!]/g, '\\$&'))
  const isSafe = !files.some(({path}) => needed.has(path))
  return {
    at,
    severity: isShipped && exists ? 'error' : 'warning',
    message: `${instruction.keyword} ${brings} into ${destination(isShipped)}`,
    hint: `Add ${listOf(lines)} to ${relative(cwd, build.ignorePath)}.`,
    fix: isSafe ? {kind: 'append', path: build.ignorePath, lines, summary: `added ${listOf(lines)}`} : undefined,
  }
}

function destination(isShipped: boolean): string {
  return isShipped ? 'the image' : 'a build stage, whose cache and COPY --from can pass it on'
}
