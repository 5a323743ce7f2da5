// Under Yarn's Plug'n'Play, envctl lies in a zip file.
import {cpSync} from 'node:fs'

import {expect, test} from 'vitest'

import {npm} from '../support/checkout'
import {project, ROOT} from '../support/project'

test('a hook that yarn envctl installs runs', () => {
  const tools = project({'package.json': '{"private": true}'})
  npm(tools, 'install', '--ignore-scripts', '@yarnpkg/cli-dist@4')
  for (const name of ['bin', 'dist', 'package.json'])
    cpSync(`${ROOT}/${name}`, tools.path(`package/${name}`), {recursive: true})
  tools.exec('tar', ['-czf', 'envctl.tgz', 'package'])

  const folder = project({'package.json': '{"private": true}', 'yarn.lock': '', Dockerfile: ''}).track('.')
  const yarn = (...args) =>
    folder.exec(tools.path('node_modules/.bin/yarn'), args, {
      env: {YARN_ENABLE_NETWORK: '0', YARN_ENABLE_TELEMETRY: '0'},
    })
  expect(yarn('add', '--dev', `envctl@file:${tools.path('envctl.tgz')}`)).toMatchObject({status: 0})
  expect(yarn('envctl', 'hook', 'install')).toMatchObject({status: 0})
  const commit = (Dockerfile) => folder.write({Dockerfile}).exec('git', ['commit', '-qam', 'x'])
  expect(commit('FROM x\nENV DB_PASSWORD=hunter2\n').stderr).toContain('secret-in-image')
  expect(commit('FROM x\n').status).toBe(0)
})
