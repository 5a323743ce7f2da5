#!/usr/bin/env sh
':' //; [ "$1" = run ] && export ENVCTL_ODD_NAMES="$({ grep -azv '^[A-Za-z_][A-Za-z0-9_]*=' /proc/$$/environ | base64; } 2>/dev/null)"
':' //; exec node -- "$0" "$@"
// The lines above are for `sh`, since BusyBox's `env` has no -S. Without the `--`, Node takes envctl's --env-file for
// its own, and obeys a NODE_OPTIONS line in that file.
const {join} = require('node:path')

// dash drops variables with names such as `discovery.type`, which `run` must pass on.
if (process.env.ENVCTL_ODD_NAMES !== undefined) {
  const oddNames = Buffer.from(process.env.ENVCTL_ODD_NAMES, 'base64').toString()
  delete process.env.ENVCTL_ODD_NAMES
  for (const [, name, value] of oddNames.matchAll(/([^=\0]+)=([^\0]*)/g)) process.env[name] = value
}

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
