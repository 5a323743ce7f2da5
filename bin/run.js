#!/usr/bin/env -S node --
// Without the `--`, Node takes envctl's --env-file for its own, and obeys a NODE_OPTIONS line in that file.
require('../dist/cli.js')
  .main(process.argv.slice(2))
  .then((status) => (process.exitCode = status))
