import {execFileSync} from 'node:child_process'
import {cpSync, existsSync} from 'node:fs'
import {join} from 'node:path'

import {project, ROOT} from './project'

/** What npm needs of this machine: its settings, its cache and any proxy. */
export const NPM_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) =>
    /^(?:HOME|NODE_EXTRA_CA_CERTS|SSL_CERT_\w+|\w+_proxy|npm_config_(?:registry|cache|userconfig|globalconfig))$/i.test(
      name,
    ),
  ),
)

/** A repository of the present sources, unbuilt, as a user would clone it. */
export function checkout() {
  const copy = project()
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {cwd: ROOT})
  for (const name of listed.toString().split('\0')) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), copy.path(name))
  }
  copy.track('.').git('commit', '-qm', 'envctl')
  return copy
}

/** Runs npm in a project, and returns what it printed. */
export function npm(folder, ...args) {
  const {status, stdout, stderr} = folder.exec('npm', [...args, '--no-audit', '--no-fund'], {env: NPM_ENV})
  if (status !== 0) throw new Error(`npm ${args.join(' ')} exited ${status}\n${stderr}`)
  return stdout
}
