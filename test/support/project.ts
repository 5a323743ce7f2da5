import {execFileSync, spawnSync} from 'node:child_process'
import {mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {dirname, join, relative, resolve} from 'node:path'

import {afterAll} from 'vitest'

export const ROOT = resolve(import.meta.dirname, '../..')
export const BIN = join(ROOT, 'bin/run.js')

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'envctl-test-')))
afterAll(() => rmSync(scratch, {recursive: true, force: true}))

/** No variable of the machine's, and no git settings of its user's, reach a test. */
export const CLEAN_ENV = {
  PATH: process.env.PATH,
  HOME: scratch,
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
}

/** A fresh folder named `proj` with these files in it. */
export function project(files = {}) {
  const dir = join(mkdtempSync(join(scratch, 'p-')), 'proj')
  mkdirSync(dir)
  const self = {
    dir,
    path: (name) => join(dir, name),
    read: (name) => readFileSync(join(dir, name), 'utf8'),
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        mkdirSync(dirname(join(dir, name)), {recursive: true})
        writeFileSync(join(dir, name), content)
      }
      return self
    },
    /** Every file but git's own, by name. */
    snapshot: () =>
      Object.fromEntries(
        readdirSync(dir, {recursive: true, withFileTypes: true})
          .filter((entry) => entry.isFile() && !/\/\.git(\/|$)/.test(entry.parentPath))
          .map((entry) => join(entry.parentPath, entry.name))
          .map((path) => [relative(dir, path), readFileSync(path, 'latin1')]),
      ),
    git: (...args) => execFileSync('git', args, {cwd: dir, env: CLEAN_ENV, encoding: 'utf8', stdio: 'pipe'}),
    /** Makes it a repository, and stages these paths. */
    track(...paths) {
      self.git('init', '-q')
      if (paths.length > 0) self.git('add', '-f', '--', ...paths)
      return self
    },
    exec: (command, args, {cwd = '.', env = {}, ...rest} = {}) =>
      spawnSync(command, args, {
        cwd: resolve(dir, cwd),
        env: {...CLEAN_ENV, ...env},
        encoding: 'utf8',
        maxBuffer: Infinity,
        ...rest,
      }),
    envctl: (line, options) =>
      self.exec(process.execPath, ['--', BIN, ...(Array.isArray(line) ? line : line.split(' '))], options),
    /** The findings of `check`, through the built command. */
    findings: (flags = '', options) =>
      JSON.parse(self.envctl(`check --format json ${flags}`.trim(), options).stdout).findings,
  }
  return self.write(files)
}

/** A finding on one line: `error secret-in-image Dockerfile:2 TOKEN`. */
export function brief({severity, rule, file, line, variable}) {
  return `${severity} ${rule} ${file}:${line}${variable ? ` ${variable}` : ''}`
}

/** A manifest from variables in flow syntax: `manifest('A, required: true')`. The first is on line 2. */
export function manifest(...variables) {
  return `env:\n${variables.map((variable) => `  - {name: ${variable}}\n`).join('')}`
}

/** A compose file with one service, `app`, whose own lines start on line 4. */
export function compose(...lines) {
  return `services:\n  app:\n    image: x\n${lines.map((line) => `    ${line}\n`).join('')}`
}
