#!/usr/bin/env -S node --
// Without the `--`, Node takes envctl's --env-file for its own, and obeys a NODE_OPTIONS line in that file.
const {join} = require('node:path')

const {loadCached} = require('../dist/code-cache.js')

const {exports: cli, save} = loadCached(join(__dirname, '../dist/cli.js'), require)
cli.main(process.argv.slice(2)).then((status) => {
  process.exitCode = status
  save()
})
