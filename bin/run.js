#!/usr/bin/env -S node --
// Without the `--`, Node takes envctl's --env-file for its own, and obeys a NODE_OPTIONS line in that file.
const {join} = require('node:path')

const {loadCached} = require('../dist/code-cache.js')

const bundle = process.argv[2] === 'check' ? 'check.js' : 'cli.js'
const {exports: cli, save} = loadCached(join(__dirname, '../dist', bundle), require)
cli.main(process.argv.slice(2)).then((status) => {
  process.exitCode = status
  save()
})
