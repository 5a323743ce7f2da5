// An esbuild plugin that keeps libraries from being evaluated until they are used. Start-up is most of what a
// hook costs, and a check that goes well needs almost nothing of them.
import {readFileSync} from 'node:fs'

const LAZY = /^(?:yaml|dotenv|chalk|picomatch|node:vm)$/
const OCLIF = /[\\/]@oclif[\\/]core[\\/]lib[\\/].*\.js$/

/** oclif is compiled TypeScript, which reaches every import through its module object: a proxy can stand in. */
const PROXY = `const __lazy = (load) => new Proxy({}, {get: (_, key) =>
  key === '__esModule' || (key === 'default' && !load().__esModule ? load() : load()[key])});`
const IMPORT = /(?<=(?:const|var) \w+_\d+ = |__import(?:Default|Star)\()require\("[^"]+"\)/g
/** It would set up process.stdout, which envctl does without, to ignore an error that envctl handles itself. */
const STDOUT_HANDLER = /^process\.stdout\.on\('error'[^]*?^\}\);/m
/** It would load semver, to compare Node's version with a package.json that is not beside the bundle. */
const VERSION_CHECK = /^checkNodeVersion\(\);$/m

export const lazyModules = {
  name: 'lazy-modules',
  setup(build) {
    build.onLoad({filter: OCLIF}, ({path}) => {
      const source = readFileSync(path, 'utf8')
        .replace(STDOUT_HANDLER, '')
        .replace(VERSION_CHECK, '')
        .replace(IMPORT, '__lazy(() => $&)')
      return {contents: source.replace('"use strict";', `$&${PROXY}`)}
    })

    // With DEBUG=* in the shell, oclif would print the command line, and with it the values given to -e.
    build.onResolve({filter: /^debug$/}, () => ({path: 'debug', namespace: 'silent'}))
    build.onLoad({filter: /./, namespace: 'silent'}, () => ({contents: 'module.exports = () => () => {}'}))

    build.onResolve({filter: LAZY}, ({path, namespace}) =>
      namespace === 'file' ? {path, namespace: 'lazy'} : undefined,
    )
    build.onLoad({filter: /./, namespace: 'lazy'}, async ({path}) => {
      const load = `require(${JSON.stringify(path)})`
      const getters = Object.keys(await import(path))
        .filter((name) => /^\w+$/.test(name))
        .map(
          (name) => `get ${name}() { return ${name === 'default' ? `${load}.default ?? ${load}` : `${load}.${name}`} }`,
        )
      return {contents: `module.exports = {__esModule: true, ${getters.join(', ')}}`, resolveDir: '.'}
    })
  },
}
