import {defineRule} from './rule'
import {secretsIn} from './secret-in-example'

export const secretInGit = defineRule({
  id: 'secret-in-git',
  severity: 'error',
  summary: 'A local env file that is tracked or staged holds a secret.',
  why: 'Once it is pushed, it stays in the history of every clone.',
  details: 'A weak password counts only under a declared name, so a tracked file of development defaults is fine.',
  *check({envFiles, contract, show}) {
    for (const file of envFiles) {
      if (file.kind !== 'local' || file.status !== 'tracked') continue
      const path = show(file.path)
      const hint = `Move it to an ignored file, or run git rm --cached ${/\s/.test(path) ? `"${path}"` : path}. If it was pushed, revoke it.`
      yield* secretsIn(file, 'git', contract, 'in a file that git tracks', hint)
    }
  },
})
