// The real Compose client reads what envctl generates. `config` needs no Docker engine.
import {chmodSync, cpSync} from 'node:fs'

import {expect, test} from 'vitest'

import {project, ROOT} from '../support/project'
import {findCompose, realCompose} from '../support/real-compose'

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
  const config = (shell) => realCompose(folder, {shell, flags: files.flatMap((file) => ['-f', file])})

  expect(config({DB_PASSWORD: 'pw'})).toEqual({refusal: expect.stringContaining('API_KEY is required')})

  const {services, refusal} = config({DB_PASSWORD: 'p$w', API_KEY: 'key', LOG_LEVEL: 'debug'})
  expect(refusal).toBeUndefined()
  const {api, proxy} = services
  expect(api.environment).toEqual({
    API_KEY: 'key',
    CONFIG_DIR: '/etc/app',
    DATABASE_URL: 'postgres://app:p$w@db/app',
    LOG_LEVEL: 'debug',
    PROXY_URL: 'http://proxy:8787',
    SENTRY_DSN: '',
    SUPPORT_EMAIL: null,
    UPLOAD_DIR: '/var/lib/app/uploads',
  })
  expect(api.args).toEqual({PYTHONUNBUFFERED: '1'})
  expect(proxy.environment).toEqual({API_KEY: 'key', PROXY_CACHE_DIR: '/var/cache/proxy', PROXY_PORT: '8787'})
})

test('Compose 1 is refused, and gives way to a newer plugin', () => {
  const folder = project()
  const install = (name, version) => chmodSync(folder.write({[name]: `#!/bin/sh\necho ${version}\n`}).path(name), 0o755)
  expect(() => findCompose(folder.dir)).toThrow('need Docker Compose 2 or later, and found none')
  install('docker-compose', '1.29.2')
  expect(() => findCompose(folder.dir)).toThrow('need Docker Compose 2 or later, and found only 1.29.2')
  install('docker', 'v2.40.3')
  expect(findCompose(folder.dir)).toEqual({command: ['docker', 'compose'], version: '2.40.3'})
  install('docker-compose', 'dev')
  expect(findCompose(folder.dir).command).toEqual(['docker-compose'])
})
