import {toJson} from '../formats/escape'
import {fingerprints} from './fingerprint'
import type {Format} from './format'

/** GitLab's Code Quality report. */
export const gitlab: Format = ({findings}) => {
  const ids = fingerprints(findings)
  return toJson(
    findings.map(({rule, severity, file, line, message, hint}, index) => ({
      description: `${message}. ${hint}`,
      check_name: rule,
      fingerprint: ids[index],
      severity: severity === 'error' ? 'major' : 'minor',
      location: {path: file, lines: {begin: line}},
    })),
  )
}
