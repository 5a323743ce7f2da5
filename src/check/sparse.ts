import type {Project} from '../contract/projects'
import type {RuleFinding} from '../rules/run'
import type {Workspace} from '../workspace/workspace'

/**
 * A project's findings in a sparse checkout. Files outside it are read, but only a commit answers for them, and a
 * project that lies wholly outside does not keep the others from being checked.
 */
export function inCheckout(findings: RuleFinding[], {paths}: Project, {isLeftOut, source}: Workspace): RuleFinding[] {
  if (!isLeftOut || findings.length === 0) return findings
  const isAbsent = paths.length > 0 && paths.every(isLeftOut)
  if (source !== 'disk') return isAbsent ? findings.map((finding) => ({...finding, isFatal: false})) : findings
  return isAbsent ? [] : findings.filter(({at, isFatal}) => isFatal || !isLeftOut(at.file.path))
}
