// Real image builds, offline and with no engine: buildah, and a static busybox for a shell.
import {spawnSync} from 'node:child_process'
import {existsSync, readdirSync, readFileSync, realpathSync} from 'node:fs'
import {delimiter, dirname, join} from 'node:path'

import {project} from './project'

/** Left to itself, buildah asks for higher limits than a container may grant. */
const LIMITS = ['--ulimit', 'nofile=1024:1024', '--ulimit', 'nproc=1024:1024']

function onPath(program, remedy) {
  const path = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, program))
    .find((one) => existsSync(one))
  if (!path) throw new Error(`These tests need ${program} on the PATH. Install ${remedy}, or run .ci/run.`)
  return realpathSync(path)
}

/** Throws, with buildah's reason, where it cannot build at all. */
export function openBuilder() {
  const program = onPath('buildah', "conda-forge's buildah and netavark")
  const home = project({
    'policy.json': JSON.stringify({default: [{type: 'insecureAcceptAnything'}]}),
    'shell/Dockerfile':
      'FROM scratch\nCOPY --chmod=755 busybox /bin/\nRUN ["/bin/busybox", "--install", "-s", "/bin"]\n',
    'shell/busybox': readFileSync(onPath('busybox', "Debian's busybox-static")),
  })
  const helpers = join(dirname(program), '../lib/podman')
  const env = {...process.env, ...(existsSync(helpers) && {CONTAINERS_HELPER_BINARY_DIR: helpers})}
  const storage = ['--storage-driver', 'vfs', '--root', home.path('root'), '--runroot', home.path('run')]
  const buildah = (command, ...args) =>
    spawnSync(program, [...storage, command, '--signature-policy', home.path('policy.json'), ...args], {
      env,
      encoding: 'utf8',
    })
  const build = (tag, folder) =>
    buildah(
      'bud',
      '--isolation',
      'chroot',
      '--pull-never',
      '--layers',
      ...LIMITS,
      '--format',
      'docker',
      '-t',
      tag,
      folder,
    )

  const {status, stderr} = build('shell', home.path('shell'))
  if (status !== 0)
    throw new Error(`buildah cannot build on this machine. It needs root, or user namespaces. It says:\n${stderr}`)

  let count = 0
  /** All that a registry would get of the image: its layers, its settings and its history. `FROM shell` has `sh`. */
  return (folder) => {
    const tag = `image${count++}`
    const built = build(tag, folder)
    if (built.status !== 0) return {refusal: built.stderr}
    const pushed = buildah('push', '--disable-compression', tag, `dir:${home.path(tag)}`)
    if (pushed.status !== 0) throw new Error(pushed.stderr)
    return {blobs: readdirSync(home.path(tag)).map((name) => readFileSync(home.path(`${tag}/${name}`)))}
  }
}
