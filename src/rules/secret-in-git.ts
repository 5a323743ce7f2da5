import {relative} from '../paths'
import {secretsIn} from './env-secrets'
import {defineRule} from './rule'

export const secretInGit = defineRule({
  id: 'secret-in-git',
  severity: 'error',
  summary: 'A local env file that is tracked or staged holds a secret.',
  why: 'Once it is pushed, it stays in the history of every clone.',
  details: 'A weak password counts only under a declared name, so a tracked file of development defaults is fine.',
  *check(facts) {
    for (const file of facts.envFiles) {
      if (file.kind !== 'local' || file.status !== 'tracked') continue
      const path = relative(facts.cwd, file.path)
      const hint = `Move it to an ignored file, or run git rm --cached ${/\s/.test(path) ? `"${path}"` : path}. If it was pushed, revoke it.`
      yield* secretsIn(file, 'git', facts, 'in a file that git tracks', hint)
    }
  },
})
