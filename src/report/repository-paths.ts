// A CI service finds a file by its path from the repository's root, and follows no link.
import type {Finding} from '../api'
import {cached} from '../collections'
import {basename, dirname, isInside, join, relative, resolve} from '../paths'
import {realPath} from '../workspace/disk'
import {gitTop} from '../workspace/git'
import type {Format, Invocation} from './format'

/** Where GitHub and GitLab put the sources. They stand in for the root of a checkout that has no `.git`. */
const CHECKOUT_VARIABLES = ['GITHUB_WORKSPACE', 'CI_PROJECT_DIR']

export function withRepositoryPaths(format: Format): Format {
  return (result, display) => {
    const paths = new Map<string, string>()
    // A file that is reached both by a link and by its name has each finding once.
    const findings = new Map<string, Finding>()
    for (const finding of result.findings) {
      const moved = {...finding, file: cached(paths, finding.file, () => repositoryPath(finding.file, display))}
      findings.set(JSON.stringify(moved), moved)
    }
    return format({...result, findings: [...findings.values()]}, display)
  }
}

function repositoryPath(file: string, {cwd, env}: Invocation): string {
  const here = realPath(resolve(cwd, '.'))
  const typed = resolve(here, file)
  const link = join(realPath(dirname(typed)), basename(typed))
  const checkouts = CHECKOUT_VARIABLES.flatMap((name) => (env[name] ? realPath(resolve(here, env[name])) : []))
  const roots = [gitTop(here), gitTop(dirname(link)), ...checkouts, here].filter((root) => root !== undefined)
  for (const root of roots) {
    // Of a link that leads out of the repository, the service knows only the link.
    const path = [realPath(typed), link, typed].find((one) => isInside(root, one))
    if (path !== undefined) return relative(root, path)
  }
  return file
}
