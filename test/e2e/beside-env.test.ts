// `envctl run --` in place of `env` must make no difference to the command, or to whoever started it.
import {spawn} from 'node:child_process'
import {once} from 'node:events'

import {describe, expect, test} from 'vitest'

import {BIN, CLEAN_ENV, compose, manifest, project} from '../support/project'

const WRAPPERS = [['env'], [BIN, 'run', '--']]

/** What a bash script gives with each wrapper as its "$@". */
function inBash(script, files = {}) {
  return WRAPPERS.map((wrapper) => {
    const {status, signal, stdout} = project(files).exec('bash', ['-c', script, 'bash', ...wrapper])
    return {status, signal, stdout}
  })
}

/** Starts a line in a group of its own, acts once it has printed something, and waits for its end. */
async function onceReady([command, ...args], act) {
  const child = spawn(command, args, {cwd: project().dir, env: CLEAN_ENV, detached: true})
  let stdout = ''
  child.stdout.on('data', (data) => (stdout += data))
  const closed = once(child, 'close')
  await once(child.stdout, 'data')
  await act(child)
  const [status, signal] = await closed
  return {status, signal, stdout}
}

describe('signals', () => {
  test.each(['INT', 'TERM', 'HUP', 'KILL', 'PIPE', 'USR1', 'QUIT', 'SEGV'])('it dies of SIG%s', (name) => {
    const [real, own] = inBash(`ulimit -c 0; exec "$@" sh -c 'kill -${name} $$'`)
    expect(real.signal).toBe(`SIG${name}`)
    expect(own).toEqual(real)
  })

  test.each(WRAPPERS)('Ctrl-C stops the script around %s', async (...wrapper) => {
    const line = ['bash', '-c', `"$@" sh -c 'echo ready; exec sleep 30'; echo deployed`, 'bash', ...wrapper]
    expect(await onceReady(line, ({pid}) => process.kill(-pid, 'SIGINT'))).toMatchObject({stdout: 'ready\n'})
  })

  // The command says each signal that it gets. SIGUSR2 goes the long way, so a second copy would come before it.
  const reporter = (signal) => [
    process.execPath,
    '-e',
    `process.on('${signal}', () => console.log('got')).on('SIGUSR2', () => process.exit(9))
     console.log('ready'); setTimeout(() => {}, 30000)`,
  ]
  const signalling = (signal, sign) => async (child) => {
    process.kill(sign * child.pid, signal)
    await once(child.stdout, 'data')
    await new Promise((resolve) => setTimeout(resolve, 50))
    child.kill('SIGUSR2')
  }
  const ONCE = {status: 9, signal: null, stdout: 'ready\ngot\n'}

  test.each([
    ['SIGTERM', 'the process', 1],
    ['SIGTERM', 'the group', -1],
    ['SIGINT', 'the process', 1],
    ['SIGINT', 'the group', -1],
    ['SIGQUIT', 'the group', -1],
  ])('%s to %s arrives once', async (signal, _, sign) => {
    for (const wrapper of WRAPPERS)
      expect(await onceReady([...wrapper, ...reporter(signal)], signalling(signal, sign))).toEqual(ONCE)
  })

  test('one to the group reaches a command that has left it', async () => {
    const line = [BIN, 'run', '--', 'setsid', ...reporter('SIGTERM')]
    expect(await onceReady(line, signalling('SIGTERM', -1))).toEqual(ONCE)
  })

  test.each(['nohup "$@"', 'trap "" HUP; "$@"', '"$@" nohup'])('a hangup is ignored after %s', (start) => {
    const [real, own] = inBash(`${start} sh -c 'kill -HUP $$; echo alive'; echo $?`)
    expect(real.stdout).toBe('alive\n0\n')
    expect(own).toEqual(real)
  })
})

describe('descriptors', () => {
  test.each(['', '3>out', '3</dev/null 4>/dev/null', '9>out 12>/dev/null 200>lock', '5< <(echo a) 7>&1', '3<&0 15>&2'])(
    'the command has the same ones after "%s"',
    (redirections) => {
      const [real, own] = inBash(`"$@" ls /proc/self/fd ${redirections}`)
      expect(real.status).toBe(0)
      expect(own).toEqual(real)
    },
  )

  test("make's jobserver is passed on", () => {
    const files = {Makefile: 'all:\n\t+@$(WRAPPER) $(MAKE) -s inner 2>&1\ninner:\n\t@echo built\n'}
    expect(inBash('make -s -j2 WRAPPER="$*"', files).map(({stdout}) => stdout)).toEqual(['built\n', 'built\n'])
  })
})

describe('a pipe', () => {
  const files = {
    'envctl.yaml': manifest('PORT, type: port, required: true'),
    'compose.yaml': compose('environment: ["PORT=${PORT:?}"]'),
  }
  const bash = (script, folder = project(files)) => folder.exec('bash', ['-c', script, BIN], {timeout: 30_000})

  describe.each([
    ['/dev/fd/63', (value, line) => `"$0" ${line.replace('FILE', `<(echo PORT=${value})`)}`],
    ['/dev/stdin', (value, line) => `echo PORT=${value} | "$0" ${line.replace('FILE', '/dev/stdin')}`],
    ['fifo', (value, line) => `mkfifo fifo; echo PORT=${value} >fifo & "$0" ${line.replace('FILE', 'fifo')}`],
  ])('that is named as %s', (name, script) => {
    test.each(['run --env-file FILE -- printenv PORT', 'explain --env-file FILE'])('is read by %s', (line) => {
      expect(bash(script('8123', line))).toMatchObject({status: 0, stdout: expect.stringContaining('8123')})
    })

    test.each(['', '--fix', '--staged', '--since HEAD'])('is read by check %s', (flags) => {
      const folder = project(files).track('.')
      folder.git('commit', '-qm', 'x')
      const {stdout} = bash(script('x', `check --format json --env-file FILE ${flags}`), folder)
      const expected = {rule: 'invalid-value', file: name, line: 1}
      const {findings} = JSON.parse(stdout)
      // What the old commit gives with the same values is not new.
      expect(findings).toMatchObject(flags.includes('--since') ? [] : [expected])
    })
  })

  test('is read once, however often it is named, and may be a socket', () => {
    const line = 'run --env-file /dev/stdin --env-file /dev/stdin -- printenv PORT'
    expect(project(files).envctl(line, {input: 'PORT=81\n'})).toMatchObject({status: 0, stdout: '81\n'})
  })

  test('may hold a compose file', () => {
    expect(bash('PORT=82 "$0" explain --project-directory . -f <(cat compose.yaml)').stdout).toContain('82')
  })

  test('is not written to by --fix', () => {
    const {stdout} = bash('mkfifo fifo; echo >fifo & "$0" check --fix --env-file fifo; test -p fifo && echo kept')
    expect(stdout).toMatch(/missing-value[^]*kept/)
  })

  test('that never ends is refused', () => {
    const {status, stderr} = bash('"$0" run --env-file <(yes) -- true')
    expect([status, stderr]).toEqual([1, expect.stringContaining('over 5 MiB')])
  })

  test.each(['check', 'explain', 'run -- true'])('that %s merely finds is not waited for', (line) => {
    expect(bash(`mkfifo .env; PORT=1 "$0" ${line}`).status).toBe(0)
  })
})
