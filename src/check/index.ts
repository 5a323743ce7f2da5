import type {CheckOptions, CheckResult, Finding} from '../api'
import {workingFolder} from '../contract/open'
import {environmentNotes} from '../contract/selection'
import {relative, resolve} from '../paths'
import {Refusal} from '../refusal'
import {count} from '../wording'
import {readFromDisk} from '../workspace/disk'
import {writeAll} from '../workspace/write'
import {baselineFile, readBaseline} from './baseline'
import {examine, type Examination} from './examine'
import {applyFixes} from './fix'
import {toFindings} from './judge'

/** One fix can make way for another, as when a converted file turns out to be stale. */
const MAX_PASSES = 4

export interface Checked {
  readonly result: CheckResult
  /** A manifest is invalid, so its project was not checked. */
  readonly isIncomplete: boolean
  readonly notes: readonly string[]
}

export function checkProjects(options: CheckOptions, writeBaseline?: string): Checked {
  const cwd = workingFolder(options.cwd)
  if (options.fix && options.staged) {
    throw new Refusal(
      '--fix changes the working copy, and --staged checks the index. Run envctl check --fix, then git add.',
    )
  }
  const notes: string[] = []
  let examination = examine(cwd, options, writeBaseline === undefined)
  for (let pass = 0; options.fix && pass < MAX_PASSES; pass++) {
    const changes = applyFixes(
      examination.verdicts.flatMap(({fix}) => fix ?? []),
      cwd,
    )
    if (changes.length === 0) break
    notes.push(...changes.map((change) => `Fixed ${change}`))
    examination = examine(cwd, options, writeBaseline === undefined)
  }

  const {verdicts, files, projects} = examination
  const isIncomplete = verdicts.some(({isFatal}) => isFatal)
  const contracts = projects.map(({contract}) => contract)
  notes.push(...environmentNotes(options.environment, contracts), ...misnamedNotes(projects, cwd))
  if (files.size === 0 && verdicts.length === 0)
    notes.push('No files were checked: no env file, compose file, Dockerfile or manifest is there, or all are ignored.')
  if (writeBaseline !== undefined && !isIncomplete) {
    saveBaseline(examination, cwd, writeBaseline)
    notes.push(
      `Wrote ${count(verdicts.length, 'finding')} to ${writeBaseline}. Use it with --baseline, or with baseline: in envctl.yaml.`,
    )
    return {result: resultOf([], files.size), isIncomplete, notes}
  }
  return {result: resultOf(toFindings(verdicts, cwd), files.size), isIncomplete, notes}
}

/** A workflow or a manifest may well be named after envctl; any other `envctl.yml` is a slip. */
function misnamedNotes(projects: Examination['projects'], cwd: string): string[] {
  const isMisnamed = (path: string): boolean =>
    (path.endsWith('/envctl.yml') || path.endsWith('/.envctl.yml')) && !/\/(?:workflows|manifests)\//.test(path)
  return projects
    .flatMap(({paths}) => paths.filter(isMisnamed))
    .map((path) => `${relative(cwd, path)} is not read. Name it envctl.yaml.`)
}

export function resultOf(findings: readonly Finding[], files: number): CheckResult {
  const errors = findings.filter(({severity}) => severity === 'error').length
  return {version: 1, findings, summary: {errors, warnings: findings.length - errors, files}}
}

function saveBaseline({verdicts, covers}: Examination, cwd: string, typed: string): void {
  const path = resolve(cwd, typed)
  const content = readFromDisk(path)
  const old = content && 'text' in content ? content : undefined
  // Reading it first refuses to write over a file that is no baseline.
  const accepted = content && old?.text.trim() !== '' ? readBaseline(content, typed) : []
  const found = new Set(verdicts.map(({at}) => at.file.path))
  const file = baselineFile(
    path,
    old,
    verdicts,
    accepted.filter((entry) => !covers(entry.file) && !found.has(entry.file)),
  )
  if (file.text !== old?.text) writeAll([{file}], cwd)
}
