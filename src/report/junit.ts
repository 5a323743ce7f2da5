import {groupBy} from '../collections'
import {visible} from '../formats/escape'
import type {Format} from './format'

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
}

/** XML has no way to write most control characters, not even as references. */
const xml = (text: string): string => visible(text).replace(/[&<>"']/g, (char) => ENTITIES[char] ?? char)

/** A suite for each file, and a failed case for each finding. A clean run is one case that passes. */
export const junit: Format = ({findings}) => {
  const suites = [...groupBy(findings, ({file}) => file)].flatMap(([file, own]) => [
    `  <testsuite name="${xml(file)}" tests="${own.length}" failures="${own.length}" errors="0">`,
    ...own.flatMap(({rule, variable, severity, line, column, message, hint}) => [
      `    <testcase name="${xml([rule, variable ?? [], `${line}:${column}`].flat().join(' '))}" classname="${xml(file)}" file="${xml(file)}" line="${line}">`,
      `      <failure type="${severity}" message="${xml(message)}">${xml(`${file}:${line}:${column}: ${message}. ${hint}`)}</failure>`,
      '    </testcase>',
    ]),
    '  </testsuite>',
  ])
  const clean = [
    '  <testsuite name="envctl" tests="1" failures="0" errors="0">',
    '    <testcase name="check" classname="envctl"/>',
    '  </testsuite>',
  ]
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="envctl" tests="${Math.max(1, findings.length)}" failures="${findings.length}" errors="0">`,
    ...(findings.length > 0 ? suites : clean),
    '</testsuites>\n',
  ].join('\n')
}
