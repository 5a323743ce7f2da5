import {readFileSync} from 'node:fs'
import {join} from 'node:path'

import {expect, test} from 'vitest'

import {BIN, project, ROOT} from '../support/project'
import {RANDOM} from '../support/secrets'

test('the guide does what it says', {timeout: 60_000}, () => {
  const folder = project().track()
  const env = {CI_DB_PASSWORD: RANDOM, CI_SESSION_SECRET: [...RANDOM].reverse().join('')}
  const blocks = readFileSync(join(ROOT, 'docs/guide.md'), 'utf8').matchAll(/^```(\w+)\n([^]*?)^```/gm)
  for (const [, language, text] of blocks) {
    if (language !== 'console') {
      const [, name, appends, content] = /^# ([^\s,]+)(, at its end)?\n([^]*)/.exec(text)
      folder.write({[name]: (appends ? folder.read(name) : '') + content})
      continue
    }
    for (const step of text.split(/^\$ /m).slice(1)) {
      const [command, ...shown] = step.trimEnd().split('\n')
      const line = command.replace('envctl ', `"${process.execPath}" -- "${BIN}" `)
      const {status, stdout, stderr} = folder.exec('sh', ['-c', line], {env})
      expect(status, `${command}\n${stdout}${stderr}`).toBe(command.endsWith('# exits 1') ? 1 : 0)
      for (const expected of shown) expect(stdout + stderr).toContain(expected)
    }
  }
  expect(folder.read('.env')).toMatch(/^SESSION_SECRET=[\da-f]{64}$/m)
  const {services} = JSON.parse(folder.envctl('explain --format json').stdout)
  expect([services.worker.environment.QUEUE_SIZE?.value, services.web.environment.QUEUE_SIZE]).toEqual([
    '10',
    undefined,
  ])
})
