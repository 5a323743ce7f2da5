// The real Compose client reads what envctl generates. `config` needs no Docker engine.
import {cpSync} from 'node:fs'

import {expect, test} from 'vitest'
import {parse} from 'yaml'

import {project, ROOT} from '../support/project'

const COMPOSE = 'services:\n  api:\n    build: {context: .}\n  proxy:\n    image: proxy\n'

function sample() {
  const folder = project({'compose.yaml': COMPOSE, '.env': ''})
  cpSync(`${ROOT}/manifests`, folder.path('manifests'), {recursive: true})
  return folder
}

test.each([
  ['a list', 'generate', ['compose.yaml', 'compose.env.yaml']],
  ['a map', 'generate compose --style map --out compose.env.yaml', ['compose.yaml', 'compose.env.yaml']],
  ["the user's own file", 'generate compose --into compose.yaml', ['compose.yaml']],
])('Compose refuses %s while a required variable is unset, and resolves it once set', (_, command, files) => {
  const folder = sample()
  expect(folder.envctl(command).status).toBe(0)
  const config = (env) => folder.exec('docker-compose', [...files.flatMap((file) => ['-f', file]), 'config'], {env})

  expect(config({DB_PASSWORD: 'pw'})).toMatchObject({status: 1, stderr: expect.stringContaining('API_KEY is required')})

  const {status, stdout} = config({DB_PASSWORD: 'pw', API_KEY: 'key', LOG_LEVEL: 'debug'})
  expect(status).toBe(0)
  const {api, proxy} = parse(stdout).services
  expect(api.environment).toEqual({
    API_KEY: 'key',
    CONFIG_DIR: '/etc/app',
    DATABASE_URL: 'postgres://app:pw@db/app',
    LOG_LEVEL: 'debug',
    PROXY_URL: 'http://proxy:8787',
    SENTRY_DSN: '',
    SUPPORT_EMAIL: null,
    UPLOAD_DIR: '/var/lib/app/uploads',
  })
  expect(api.build.args).toEqual({PYTHONUNBUFFERED: '1'})
  expect(proxy.environment).toEqual({API_KEY: 'key', PROXY_CACHE_DIR: '/var/cache/proxy', PROXY_PORT: '8787'})
})
