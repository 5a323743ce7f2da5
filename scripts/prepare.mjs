// npm runs this after `npm ci`, before `npm pack`, and when it installs from git.
import {spawnSync} from 'node:child_process'
import {existsSync} from 'node:fs'

// A global install from git, which is how pre-commit installs hooks, comes here without the build's tools.
if (!existsSync(new URL('../node_modules/esbuild', import.meta.url))) {
  const flags = ['--global=false', '--location=project', '--include=dev', '--ignore-scripts', '--no-save', '--no-audit']
  const {status} = spawnSync(process.execPath, [process.env.npm_execpath, 'install', ...flags], {
    stdio: ['ignore', 2, 2],
  })
  if (status !== 0) process.exit(status ?? 1)
}
await import('./first-line.mjs')
await import('./build.mjs')
