import {cpSync, readFileSync} from 'node:fs'
import {join} from 'node:path'

import {project, ROOT} from '../support/project'

const RELEASE = join(ROOT, 'fixtures/release/0.1.0')

export const releasedText = (name) => readFileSync(join(RELEASE, name), 'utf8')
export const releasedJson = (name) => JSON.parse(releasedText(name))
export const INTERFACE = releasedJson('interface.json')

/** A copy of a project, as the release left it. */
export function releasedProject(name) {
  const folder = project()
  cpSync(join(RELEASE, 'projects', name), folder.dir, {recursive: true})
  return folder
}

/** A later release may add rules, so the tests look only at findings of the released ones. */
export const isReleasedRule = (id) => INTERFACE.rules.includes(id)
export const ofReleasedRules = (findings) => findings.filter(({rule}) => isReleasedRule(rule))
