import fc from 'fast-check'
import {expect, test} from 'vitest'

import {discoverProjects} from '../../src/contract/projects'
import {readFacts} from '../../src/facts'
import {layOutProjects} from '../../src/facts/layout'
import {mapInTurn} from '../../src/facts/turns'
import {RULES} from '../../src/rules'
import {runRules} from '../../src/rules/run'
import {openStore} from '../../src/workspace/store'
import {openWorkspace} from '../../src/workspace/workspace'
import {runs} from '../support/arbitrary'
import {compose, manifest, project} from '../support/project'
import {RANDOM} from '../support/secrets'

const FOLDERS = ['a', 'b', 'b/in', 'c', 'd']

/** Only a compose file tells that `values` is an env file and `recipe` a Dockerfile. */
const filesOf = (folder, lines) => ({
  [`${folder}/envctl.yaml`]: manifest('API_KEY, sensitive: true', 'NAME'),
  [`${folder}/compose.yaml`]: compose(...lines),
  [`${folder}/values`]: `API_KEY=${RANDOM}\nNAME="quoted"\nOTHER=1\n`,
  [`${folder}/recipe`]: 'FROM x\nARG API_KEY\nCOPY . .\n',
  [`${folder}/Dockerfile`]: 'FROM x\nARG NAME\nCOPY . .\nCOPY --from=more . .\n',
})

function layouts({dir}, mapLayouts) {
  const store = openStore(openWorkspace(dir).workspace)
  const options = {cwd: dir}
  const order = []
  const results = mapLayouts(store, discoverProjects(store), options, (layout) => {
    order.push(layout.project.folder.slice(dir.length + 1))
    const found = runRules(readFacts(store, layout, options), RULES, () => true)
    return found.map(({rule, severity, at, message, hint}) => [rule, severity, at.file.path, at.start, message, hint])
  })
  return {results, order}
}

const together = (store, projects, options, use) => layOutProjects(store, projects, options).map(use)

test('projects that are taken in turn get the findings that they get together', () => {
  const linesIn = (own) => {
    const other = fc.constantFrom('', ...FOLDERS).map((folder) => own.replace(/\w+/g, '..') + `/${folder}`)
    const place = fc.oneof({weight: 4, arbitrary: fc.constant('.')}, other)
    const envFile = fc
      .tuple(place, fc.constantFrom('', ', format: raw'))
      .map(([at, format]) => `env_file: [{path: ${at}/values${format}}]`)
    const build = fc
      .tuple(place, place, fc.constantFrom('recipe', 'Dockerfile'), place)
      .map(
        ([context, at, name, more]) =>
          `build: {context: ${context}, dockerfile: ${at}/${name}, args: [NAME], additional_contexts: {more: ${more}}}`,
      )
    return fc.tuple(fc.option(envFile), fc.option(build)).map((lines) => lines.filter(Boolean))
  }
  const folder = project()
  let repeated = 0
  fc.assert(
    fc.property(fc.tuple(...FOLDERS.map(linesIn)), (lines) => {
      FOLDERS.forEach((name, index) => folder.write(filesOf(name, lines[index])))
      const {results, order} = layouts(folder, mapInTurn)
      expect(results).toEqual(layouts(folder, together).results)
      if (order.length > results.length) repeated++
    }),
    runs(100),
  )
  expect(repeated).toBeGreaterThan(10)
})

test.each([
  ['none shares', {}, ['a', 'c', '', 'd']],
  ['one reads the env file of a later one', {a: 'env_file: ../c/values'}, ['', 'a', 'c', 'd']],
  ['one reads the env file of an earlier one', {c: 'env_file: ../a/values'}, ['a', '', 'a', 'c', 'd']],
  ['one copies from the top', {a: 'build: {context: .., dockerfile: a/Dockerfile}'}, ['c', '', 'a', 'd']],
  ['one copies from another', {a: 'build: {additional_contexts: {more: ../c}}'}, ['a', 'c', '', 'a', 'd']],
])('a project waits, or comes again, only if it shares files: %s', (_, lines, order) => {
  const files = ['a', 'c', 'd'].map((name) => filesOf(name, [lines[name] ?? 'env_file: values']))
  expect(layouts(project(Object.assign({}, ...files)), mapInTurn).order).toEqual(order)
})
