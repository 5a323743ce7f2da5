import {workingFolder} from '../contract/open'
import {Refusal} from '../refusal'
import {realPath} from '../workspace/disk'
import {installHook, uninstallHook, type HookChange} from '../workspace/hook'
import {defineCommand, EXIT} from './command'
import {tell} from './terminal'

const CHANGES: Readonly<Record<HookChange, string>> = {
  installed: 'Installed FILE. Each commit now runs envctl check --staged.',
  added: 'Added envctl to FILE. The rest of that hook runs after it, as before.',
  updated: "Updated envctl's part of FILE.",
  unchanged: 'envctl is already in FILE.',
  removed: 'Removed envctl from FILE.',
  absent: 'envctl is not in FILE, so there is nothing to remove.',
}

export const hook = defineCommand({
  summary: 'Install or uninstall the git pre-commit hook',
  description:
    'The hook runs envctl check --staged. It respects core.hooksPath, and keeps a hook that is already there.',
  usage: ['hook install', 'hook uninstall'],
  takesOperands: true,
  flags: {},

  run({operands}) {
    const action = operands.join(' ')
    if (action !== 'install' && action !== 'uninstall')
      throw new Refusal('Say which: envctl hook install, or envctl hook uninstall.')
    const cwd = workingFolder(undefined)
    const {change, shown, managedBy} =
      action === 'install'
        ? installHook(cwd, {node: process.execPath, script: realPath(process.argv[1] ?? '')})
        : uninstallHook(cwd)
    tell(CHANGES[change].replace('FILE', () => shown))
    if (managedBy)
      tell(`A hook manager owns that file, and will write over it. To keep envctl, add it to ${managedBy}.`)
    return EXIT.clean
  },
})
