import {readFileSync} from 'node:fs'

/** The cases of a file in fixtures/conformance, as rows for `test.each`. */
export function conformance(name) {
  const cases = JSON.parse(readFileSync(new URL(`../../fixtures/conformance/${name}.json`, import.meta.url), 'utf8'))
  return cases.map((one) => [one.name, one])
}
