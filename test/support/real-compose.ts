// The real Compose client, to compare with. `config` needs no Docker engine.
import {spawnSync} from 'node:child_process'
import {homedir} from 'node:os'
import {join} from 'node:path'

import {CLEAN_ENV} from './project'

const COMMANDS = [['docker-compose'], ['docker', 'compose']]
/** Tests have a home of their own, and Docker looks for its plugins in the user's. */
const PLUGINS = {DOCKER_CONFIG: process.env.DOCKER_CONFIG ?? join(homedir(), '.docker')}

function versionOf([program, ...args], PATH) {
  const options = {env: {...CLEAN_ENV, ...PLUGINS, PATH}, encoding: 'utf8'}
  const {status, stdout} = spawnSync(program, [...args, 'version', '--short'], options)
  return status === 0 ? /^dev\b|\d+(?:\.\d+)+/.exec(stdout)?.[0] : undefined
}

/** conda-forge's build gives its version as `dev`, which version 1 never does. */
const majorOf = ({version}) => (version === 'dev' ? Number.MAX_SAFE_INTEGER : parseInt(version))

/** The newest Compose on the path. Version 1 is another program, which resolves files differently. */
export function findCompose(PATH = process.env.PATH) {
  const [newest] = COMMANDS.map((command) => ({command, version: versionOf(command, PATH)}))
    .filter(({version}) => version !== undefined)
    .sort((a, b) => majorOf(b) - majorOf(a))
  if (newest && majorOf(newest) >= 2) return newest
  throw new Error(
    `These tests need Docker Compose 2 or later, and found ${newest ? `only ${newest.version}` : 'none'}. ` +
      "Put conda-forge's docker-compose or Docker's Compose plugin on the PATH, or run .ci/run.",
  )
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object ?? {}).map(([key, value]) => [key, change(value)]))

/** `config` prints a compose file, in which each `$` is doubled. Null is a key-only entry that nothing resolves. */
const unescaped = (values) => mapValues(values, (value) => value?.replaceAll('$$', '$') ?? null)

let compose

/**
 * What Compose makes of a `project()`: `{services: {NAME: {environment, args}}}`, or `{refusal}` with its message.
 * `flags` go before `config`, as `-f` does.
 */
export function realCompose(folder, {shell = {}, flags = []} = {}) {
  compose ??= findCompose()
  const [program, ...args] = [...compose.command, ...flags, 'config', '--format', 'json']
  const {status, signal, error, stdout, stderr} = folder.exec(program, args, {env: {...PLUGINS, ...shell}})
  if (status === null) throw error ?? new Error(`Compose was ended by ${signal}`)
  if (status !== 0) return {refusal: stderr.trim()}
  return {
    services: mapValues(JSON.parse(stdout).services, ({environment, build}) => ({
      environment: unescaped(environment),
      args: unescaped(build?.args),
    })),
  }
}
