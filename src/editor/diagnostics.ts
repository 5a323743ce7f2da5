// Keeps the editor's diagnostics up to date, project by project.
import type {Connection, Diagnostic} from 'vscode-languageserver'

import {cached, groupBy} from '../collections'
import {PROJECT_FILE} from '../contract/manifest'
import {basename, dirname, isInside, join} from '../paths'
import {Refusal} from '../refusal'
import type {RuleFinding} from '../rules/run'
import {gitTop} from '../workspace/git'
import {kindOf} from '../workspace/kinds'
import {openWatcher} from '../workspace/watch'
import {findingsOf, type Analyser} from './analysis'
import type {Documents} from './documents'

export interface Publisher {
  /** Checks a file's project soon. Changes that come close together are checked once. */
  schedule(path: string, cause: 'edit' | 'disk'): void
  /** Checks again each project that has been checked and that a path on disk bears on. */
  noticeOnDisk(path: string): void
  /** Clears the diagnostics of the projects that fail a test. */
  keepOnly(isKept: (root: string) => boolean): void
}

interface Shown {
  /** The files that have diagnostics. */
  readonly paths: Set<string>
  /** The files that were read, whose folders are watched. */
  read: ReadonlySet<string>
  isScanned: boolean
  failure?: string
}

/** A save or a checkout touches several files, one after the other. */
const DISK_DELAY_MS = 50
const SEVERITIES = {error: 1, warning: 2} as const
const SETTINGS_FILE = /\.(?:ya?ml|json)$|ignore$|\/\.git\/index$/

/** @param rulesPage The URI of the page on which each rule has a heading. */
export function openPublisher(
  connection: Connection,
  documents: Documents,
  analyser: Analyser,
  rulesPage: string,
): Publisher {
  const projects = new Map<string, Shown>()
  const pending = new Map<string, {timer: NodeJS.Timeout; near?: string; asked: ReadonlySet<string>}>()

  const send = (path: string, findings: readonly RuleFinding[]): void => {
    const diagnostics = findings.map((finding) => diagnosticOf(finding, documents, rulesPage))
    void connection.sendDiagnostics({
      uri: documents.uriOf(path),
      version: documents.versionOf(path) ?? undefined,
      diagnostics,
    })
  }
  const publish = (root: string, near: string | undefined, asked: ReadonlySet<string>): void => {
    const shown = cached(projects, root, (): Shown => ({paths: new Set(), read: new Set(), isScanned: false}))
    const analysis = analyser.analyse(root, {near})
    const {facts, part} = analysis
    const byPath = groupBy(findingsOf(analysis), ({at}) => at.file.path)
    const stale = [...shown.paths].filter((path) => part === undefined || isInside(part, path))
    // An open file gets an answer even if it has no finding.
    const answered = [...asked].filter((path) => documents.versionOf(path) !== null && analyser.rootOf(path) === root)
    for (const path of new Set([...byPath.keys(), ...stale, ...answered])) {
      send(path, byPath.get(path) ?? [])
      if (byPath.has(path)) shown.paths.add(path)
      else shown.paths.delete(path)
    }
    if (part !== undefined) return
    shown.read = new Set([
      ...facts.documents.map(({file}) => file.path),
      ...(facts.scan?.files.keys() ?? []),
      join(root, PROJECT_FILE),
    ])
    shown.isScanned = facts.scan !== undefined
    shown.failure = undefined
    watchAll()
  }
  const watchAll = (): void => {
    const gitFolders = [...projects.keys()].map((root) => join(gitTop(root) ?? root, '.git'))
    watcher.follow(new Set([...gitFolders, ...[...projects.values()].flatMap(({read}) => [...read].map(dirname))]))
  }
  const attempt = (root: string, near: string | undefined, asked: ReadonlySet<string>): void => {
    pending.delete(root)
    try {
      publish(root, near, asked)
    } catch (error) {
      const message = `envctl cannot check ${root}: ${safeMessageOf(error)}`
      const shown = projects.get(root)
      if (shown?.failure !== message) void connection.sendNotification('window/showMessage', {type: 1, message})
      if (shown) shown.failure = message
    }
  }
  const scheduleRoot = (root: string, path: string, cause: 'edit' | 'disk'): void => {
    const earlier = pending.get(root)
    clearTimeout(earlier?.timer)
    const near = cause === 'edit' && (!earlier || earlier.near === path) ? path : undefined
    const asked = new Set(earlier?.asked).add(path)
    pending.set(root, {
      near,
      asked,
      timer: setTimeout(() => attempt(root, near, asked), cause === 'edit' ? 0 : DISK_DELAY_MS),
    })
  }
  const noticeOnDisk = (path: string): void => {
    for (const [root, {read, isScanned}] of projects) {
      const isOfKind = kindOf(basename(path)) !== undefined || SETTINGS_FILE.test(path) || isScanned
      const isNear = isInside(root, path) || path === join(gitTop(root) ?? root, '.git/index')
      if (read.has(path) || (isNear && isOfKind && !/\/\.git\/(?!index$)/.test(path))) scheduleRoot(root, path, 'disk')
    }
  }
  const watcher = openWatcher(noticeOnDisk)

  return {
    noticeOnDisk,
    schedule(path, cause) {
      const own = analyser.rootOf(path)
      const others = [...projects].filter(([, {read}]) => read.has(path)).map(([root]) => root)
      for (const root of new Set([own, ...others])) scheduleRoot(root, path, cause)
    },
    keepOnly(isKept) {
      for (const [root, {paths}] of [...projects].filter(([one]) => !isKept(one))) {
        clearTimeout(pending.get(root)?.timer)
        pending.delete(root)
        projects.delete(root)
        for (const path of paths) send(path, [])
      }
      watchAll()
    },
  }
}

export function diagnosticOf(
  {rule, severity, at, message, hint}: RuleFinding,
  documents: Documents,
  rulesPage: string,
): Diagnostic {
  return {
    range: documents.rangeOf(at),
    severity: SEVERITIES[severity],
    code: rule,
    codeDescription: {href: `${rulesPage}#${rule}`},
    source: 'envctl',
    message: `${message}\n${hint}`,
  }
}

/** Any message but a refusal's may quote a file, and so a secret. */
export function safeMessageOf(error: unknown): string {
  return error instanceof Refusal
    ? error.message
    : `An internal error (${error instanceof Error ? error.name : 'unknown'}) stopped it.`
}
