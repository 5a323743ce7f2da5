import type {Severity} from '../api'
import {compareText, groupBy} from '../collections'
import {positionAt, textFile, withLineEndsOf, type TextFile} from '../formats/text'
import {dirname, relative, resolve} from '../paths'
import {Refusal} from '../refusal'
import type {Content} from '../workspace/disk'
import type {Verdict} from './judge'

const FORMAT = 'envctl-baseline'
const VERSION = 1

/** Findings that are accepted. With no line and no message in it, an entry survives edits around its finding. */
export interface Accepted {
  /** Absolute here, and relative to the baseline's folder on disk. */
  readonly file: string
  readonly rule: string
  readonly variable: string | null
  readonly subject?: string
  readonly severity: Severity
  readonly count: number
}

export function readBaseline(content: Content, shown: string): Accepted[] {
  if (!content)
    throw new Refusal(`The baseline ${shown} does not exist. Write it with: envctl check --write-baseline ${shown}`)
  if (!('text' in content)) throw new Refusal(`The baseline ${shown} cannot be read: ${content.cause}.`)
  let data: {version?: unknown; findings?: unknown} | null
  try {
    data = JSON.parse(content.text) as typeof data
  } catch (error) {
    // The parser's message quotes the input, so only its position is used.
    const offset = Number(/position (\d+)/.exec(String(error))?.[1] ?? Math.max(0, content.text.search(/^<{7}/m)))
    throw new Refusal(
      `${shown}:${positionAt(content, offset).line}: This baseline is not valid JSON. Mend it, or delete it and write it again.`,
    )
  }
  if (typeof data?.version === 'number' && data.version > VERSION) {
    throw new Refusal(
      `${shown}:1: This baseline has version ${data.version}, and this envctl reads up to ${VERSION}. Update envctl.`,
    )
  }
  if (data?.version !== VERSION || !Array.isArray(data.findings) || !data.findings.every(isAccepted)) {
    throw new Refusal(`${shown}:1: This is no envctl baseline. Name another file, or delete it and write it again.`)
  }
  return data.findings.map((entry) => ({...entry, file: resolve(dirname(content.path), entry.file)}))
}

function isAccepted(entry: Partial<Record<keyof Accepted, unknown>> | null): entry is Accepted {
  return (
    typeof entry?.file === 'string' &&
    typeof entry.rule === 'string' &&
    (entry.variable === null || typeof entry.variable === 'string') &&
    (entry.subject === undefined || typeof entry.subject === 'string') &&
    (entry.severity === 'error' || entry.severity === 'warning') &&
    Number.isInteger(entry.count)
  )
}

function keyOf({file, rule, variable, subject, severity}: Omit<Accepted, 'count'>): string {
  return [file, rule, variable ?? subject ?? '', severity].join('\0')
}

function entryFor({at, rule, variable, subject, severity}: Verdict): Omit<Accepted, 'count'> {
  return {file: at.file.path, rule, variable: variable ?? null, subject, severity}
}

/** The verdicts that a baseline does not cover. An accepted error covers a warning, but not the other way round. */
export function withoutAccepted(verdicts: readonly Verdict[], accepted: readonly Accepted[]): Verdict[] {
  const room = new Map(accepted.map((entry) => [keyOf(entry), entry.count]))
  const take = (verdict: Verdict, severity: Severity): boolean => {
    const key = keyOf({...entryFor(verdict), severity})
    const left = room.get(key) ?? 0
    room.set(key, left - 1)
    return left > 0 && !verdict.isFatal
  }
  return verdicts
    .toSorted((a, b) => a.at.start - b.at.start)
    .filter((verdict) => !take(verdict, verdict.severity))
    .filter((verdict) => !take(verdict, 'error'))
}

/** @param kept Entries of the old baseline for files that were not checked this time. */
export function baselineFile(
  path: string,
  old: TextFile | undefined,
  verdicts: readonly Verdict[],
  kept: readonly Accepted[],
): TextFile {
  const fresh = [...groupBy(verdicts.map(entryFor), keyOf).values()].map(
    (same) => ({...same[0], count: same.length}) as Accepted,
  )
  const findings = [...fresh, ...kept]
    .map(({file, rule, variable, subject, severity, count}) => ({
      file: relative(dirname(path), file),
      rule,
      variable,
      subject,
      severity,
      count,
    }))
    .sort((a, b) => compareText(keyOf(a), keyOf(b)))
  const text = `${JSON.stringify({format: FORMAT, version: VERSION, findings}, undefined, 2)}\n`
  return {...(old ?? textFile(path)), text: withLineEndsOf(old?.text ?? '', text)}
}
