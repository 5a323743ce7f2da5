// Moves the libraries that a clean check never loads into a bundle of their own, libraries.js.
// They are half of the code, and even reading them shows in a hook's time.
import {isBuiltin} from 'node:module'

const RARE = /^(?:yaml|chalk|picomatch)$/
const OCLIF = /[\\/]@oclif[\\/]core[\\/]/

/** An esbuild plugin for the main bundle, and the entry of the second one, to be read once the first is built. */
export function setAside() {
  const names = new Set()
  const plugin = {
    name: 'set-aside',
    setup(build) {
      build.onResolve({filter: /^[^./]/}, ({path, importer, namespace}) => {
        const isRare =
          namespace === 'lazy'
            ? RARE.test(path)
            : OCLIF.test(importer) && !isBuiltin(path) && !path.startsWith('@oclif/')
        return isRare ? {path, namespace: 'aside'} : undefined
      })
      build.onResolve({filter: /./, namespace: 'aside'}, () => ({external: true}))
      build.onLoad({filter: /./, namespace: 'aside'}, ({path}) => {
        names.add(path)
        return {contents: `module.exports = require('./libraries.js')['${path}']()`}
      })
    },
  }
  const entry = () => ({
    contents: `module.exports = {${[...names].sort().map((name) => `'${name}': () => require('${name}')`)}}`,
    resolveDir: 'node_modules/@oclif/core',
  })
  return {plugin, entry}
}
