import {expect, test} from 'vitest'

import {project} from '../support/project'

const FOLDER = 'a,b:c% <&"é\x1b[31m\n'
const files = (value, gap = '') => ({
  [`${FOLDER}/Dockerfile`]: `FROM x\n${gap}ENV DB_PASSWORD=${value}\nENV DB_PASSWORD=${value}\n`,
})
const report = (format, content = files('hunter2')) => project(content).envctl(`check --format ${format}`).stdout

test.each(['text', 'json', 'github', 'sarif', 'gitlab', 'junit'])('%s has no raw control character', (format) => {
  expect(report(format)).toMatch(/^[\n -~é]*secret-in-image[\n -~é]*$/)
})

test('github escapes properties and messages', () => {
  expect(report('github').split('\n')[0]).toMatch(
    /^::error file=a%2Cb%3Ac%25 <&"é\\u001b\[31m%0A\/Dockerfile,line=2,col=5,endColumn=16,endLine=2,title=secret-in-image::a,b:c%25 .*\/Dockerfile:2:5: DB_PASSWORD is .*%0APass it/,
  )
})

test('sarif points at its rule, and gives paths as URIs', () => {
  const {version, runs} = JSON.parse(report('sarif'))
  const [{ruleId, ruleIndex, level, locations}] = runs[0].results
  const {artifactLocation, region} = locations[0].physicalLocation
  expect([version, level, runs[0].tool.driver.rules[ruleIndex].id]).toEqual(['2.1.0', 'error', ruleId])
  expect([artifactLocation.uri, region]).toEqual([
    `${encodeURIComponent(FOLDER)}/Dockerfile`,
    {startLine: 2, startColumn: 5, endLine: 2, endColumn: 16},
  ])
})

test('gitlab has distinct fingerprints, which depend on no value and no line', () => {
  const [first, second] = JSON.parse(report('gitlab'))
  expect(first).toMatchObject({
    check_name: 'secret-in-image',
    severity: 'major',
    location: {path: `${FOLDER}/Dockerfile`, lines: {begin: 2}},
  })
  expect(first.fingerprint).not.toBe(second.fingerprint)
  expect(JSON.parse(report('gitlab', files('other', '\n\n')))[0].fingerprint).toBe(first.fingerprint)
})

test('junit escapes XML, and has a passing case for a clean run', () => {
  expect(report('junit')).toContain(
    '<testsuite name="a,b:c% &lt;&amp;&quot;é\\u001b[31m\\n/Dockerfile" tests="2" failures="2"',
  )
  expect(report('junit', {'.env': ''})).toContain('tests="1" failures="0"')
})
