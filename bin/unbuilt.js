// What to say where dist/ is missing.
const {dirname} = require('node:path')

module.exports = `envctl is not built: ${dirname(__dirname)} has no dist folder.
An install from git builds it with a script, which ignore-scripts or the package manager has kept from running.
  With npm:         uninstall it, then install it with --ignore-scripts=false
  With pre-commit:  pre-commit clean && npm_config_ignore_scripts=false pre-commit install-hooks
  In a clone:       npm ci && npm run build
The tarball that npm pack makes in a built clone needs no script.`
