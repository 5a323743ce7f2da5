#!/usr/bin/env -S node --
///usr/bin/env true; exec node -- "$0" "$@"
// The line above is for `sh`, which starts this file where `env` has no -S.
// Without the `--`, Node takes envctl's --env-file for its own, and obeys a NODE_OPTIONS line in that file.
const {join} = require('node:path')

function loader() {
  try {
    return require('../dist/code-cache.js')
  } catch (error) {
    if (error.code !== 'MODULE_NOT_FOUND') throw error
    console.error(require('./unbuilt.js'))
    process.exit(2)
  }
}
const {loadCached} = loader()

const bundle = process.argv[2] === 'check' ? 'check.js' : 'cli.js'
const {exports: cli, save} = loadCached(join(__dirname, '../dist', bundle), require)
cli.main(process.argv.slice(2)).then((status) => {
  process.exitCode = status
  save()
})
