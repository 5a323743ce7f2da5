import {version} from '../../package.json'
import {toJson} from '../formats/escape'
import {RULES} from '../rules'
import {fingerprints} from './fingerprint'
import type {Format} from './format'

/** In a SARIF message, braces mark placeholders and square brackets mark links. */
const plain = (text: string): string => text.replace(/[{}]/g, '$&$&').replace(/\[(?=[^\]]*\]\()/g, '\\[')

/** SARIF 2.1.0, with what GitHub's code scanning asks for. */
export const sarif: Format = ({findings}) => {
  const ids = fingerprints(findings)
  const rules = RULES.map(({id, severity, summary, why, details}) => ({
    id,
    shortDescription: {text: plain(summary)},
    fullDescription: {text: plain(why)},
    help: {text: plain([summary, why, details ?? []].flat().join(' '))},
    defaultConfiguration: {level: severity},
    properties: /^secret-|-in-image$/.test(id)
      ? {tags: ['security'], 'security-severity': '7.5'}
      : {tags: ['configuration']},
  }))
  const results = findings.map(({rule, severity, file, line, column, endLine, endColumn, message, hint}, index) => ({
    ruleId: rule,
    ruleIndex: RULES.findIndex(({id}) => id === rule),
    level: severity,
    message: {text: plain(`${message}. ${hint}`)},
    locations: [
      {
        physicalLocation: {
          artifactLocation: {uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%'},
          region: {startLine: line, startColumn: column, endLine, endColumn},
        },
      },
    ],
    // Where this key is missing, GitHub's upload step makes it from the source line, secret and all.
    partialFingerprints: {primaryLocationLineHash: `${ids[index]?.slice(0, 16)}:1`},
  }))
  return toJson({
    $schema: 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {driver: {name: 'envctl', version, semanticVersion: version, rules}},
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  })
}
