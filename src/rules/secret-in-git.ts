import {relative} from '../paths'
import {secretsIn} from './env-secrets'
import {defineRule} from './rule'

export const secretInGit = defineRule({
  id: 'secret-in-git',
  severity: 'error',
  summary: 'A local env file that is tracked or staged holds a secret.',
  why: 'Once it is pushed, it stays in the history of every clone.',
  details:
    'A weak password counts only under a declared name, so a tracked file of development defaults is fine. A backup such as .env.bak counts too. A file that git holds through git-crypt or LFS does not, and of one marked skip-worktree or assume-unchanged only what git holds counts.',
  *check(facts) {
    const tracked = facts.envFiles.filter(
      ({kind, status, isSealed}) => kind === 'local' && status === 'tracked' && !isSealed,
    )
    for (const file of [
      ...tracked.map((one) => one.inGit ?? one),
      ...facts.spareEnvFiles.filter(({isLocal}) => isLocal),
    ]) {
      const path = relative(facts.cwd, file.file.path)
      const hint = `Move it to an ignored file, or run git rm --cached ${/\s/.test(path) ? `"${path}"` : path}. If it was pushed, revoke it.`
      yield* secretsIn(file, 'git', facts, 'in a file that git tracks', hint)
    }
  },
})
