import {cpSync} from 'node:fs'
import {relative} from 'node:path'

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
  cpSync(ROOT, copy.dir, {recursive: true, filter: (path) => !/^(?:\.git|node_modules)$/.test(relative(ROOT, path))})
  copy.track().git('add', '.')
  copy.git('clean', '-qfdX')
  copy.git('commit', '-qm', 'envctl')
  return copy
}

/** Runs npm in a project, and returns what it printed. */
export function npm(folder, ...args) {
  const {status, stdout, stderr} = folder.exec('npm', [...args, '--no-audit', '--no-fund'], {env: NPM_ENV})
  if (status !== 0) throw new Error(`npm ${args.join(' ')} exited ${status}\n${stderr}`)
  return stdout
}
