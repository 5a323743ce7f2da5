// Each script is loaded into its real shell. In bash and zsh, Tab is pressed on a pseudo-terminal.
import {spawn} from 'node:child_process'
import {once} from 'node:events'

import {beforeAll, describe, expect, test} from 'vitest'

import {COMMANDS} from '../../src/commands'
import {CLEAN_ENV, project} from '../support/project'

const CASES = [
  ['che', 'check'],
  ['compl', 'completion'],
  ['--vers', '--version'],
  ['help ren', 'help rename'],
  ['check --qui', 'check --quiet'],
  ['check --format sa', 'check --format sarif'],
  ['check --format=sa', 'check --format=sarif'],
  ['check --rule encoding --rule dupl', 'check --rule encoding --rule duplicate-key'],
  ['check -E prod', 'check -E production.env'],
  ['check --baseline prod', 'check --baseline production.env'],
  ['check --strict prod', 'check --strict production.env'],
  ['check --stack prod', 'check --stack prod'],
  ['check --since rel', 'check --since release/one'],
  ['diff rel', 'diff release/one'],
  ['generate dock', 'generate dockerfile'],
  ['hook unin', 'hook uninstall'],
  ['rules dupl', 'rules duplicate-key'],
  ['completion fi', 'completion fish'],
  ['run -- basenam', 'run -- basename'],
]

let folder
beforeAll(() => {
  folder = project({'production.env': ''}).track('.')
  folder.git('commit', '-qm', 'first')
  folder.git('branch', 'release/one')
  for (const shell of ['bash', 'zsh', 'fish'])
    folder.write({[`script.${shell}`]: folder.envctl(`completion ${shell}`).stdout})
})

const SHELLS = {
  bash: ['bash --norc -i', 'source script.bash'],
  zsh: ['zsh -f -i', 'autoload -U compinit; compinit -u -D; source script.zsh'],
}

/** Types each line at a prompt, with Tab and Enter. A stand-in for envctl writes down what it is given. */
async function completedIn(shell) {
  const [start, load] = SHELLS[shell]
  const env = {...CLEAN_ENV, TERM: 'xterm'}
  const child = spawn('script', ['-qec', `stty cols 200; ${start}`, '/dev/null'], {cwd: folder.dir, env})
  const lines = [
    `${load}; envctl() { echo "$*" >> ${shell}.log; }; PS1=READY$((6 * 7))`,
    ...CASES.map(([typed]) => `envctl ${typed}\t`),
  ]
  let screen = ''
  child.stdout.on('data', (data) => (screen += data))
  for (const line of lines) {
    screen = ''
    child.stdin.write(`${line}\n`)
    while (!/\n[^]*READY42/.test(screen)) await once(child.stdout, 'data')
  }
  child.stdin.write('exit\n')
  await once(child, 'exit')
  return folder.read(`${shell}.log`).trimEnd().split('\n')
}

test.each(Object.keys(SHELLS))('Tab completes in %s', async (shell) => {
  expect(await completedIn(shell)).toEqual(CASES.map(([, completed]) => completed))
})

describe('fish', () => {
  function offered(typed) {
    // fish completes only a command that exists.
    const line = 'function envctl; end; source script.fish; complete -C "envctl $TYPED"'
    const {stdout, stderr} = folder.exec('fish', ['--no-config', '-c', line], {env: {TYPED: typed}})
    expect(stderr).toBe('')
    return stdout.match(/^[^\t\n]+/gm) ?? []
  }

  test.each(CASES)('completes %s', (typed, completed) => {
    expect(offered(typed)[0]).toBe(typed === completed ? undefined : completed.split(' ').at(-1))
  })

  test('offers every command of the table', () => {
    expect(offered('').sort()).toEqual([...COMMANDS.keys(), 'help'].sort())
  })
})
