import {project} from './project'

export const baked = (name) => `FROM x\nENV ${name}=hunter2\n`

/**
 * A repository in which each of three commits bakes a secret: `old/` before the branch, `new/` on it, and `later/` on
 * main since. `refs/pull/1/merge` is the trial merge.
 */
export function pullRequest() {
  const origin = project()
  const commit = (files) => {
    origin.write(files).git('add', '.')
    origin.git('commit', '-qm', 'change')
    return origin.git('rev-parse', 'HEAD').trim()
  }
  origin.git('init', '-qb', 'main')
  const fork = commit({'old/Dockerfile': baked('OLD_PASSWORD'), '.env.example': 'PORT=1\n'})
  origin.git('tag', 'v1')
  origin.git('checkout', '-qb', 'topic')
  commit({'new/Dockerfile': baked('NEW_PASSWORD')})
  const head = commit({'.env.example': 'PORT=1\nSMTP_HOST=\n'})
  origin.git('checkout', '-q', 'main')
  const base = commit({'later/Dockerfile': baked('LATER_PASSWORD')})
  origin.git('checkout', '-q', '--detach')
  origin.git('merge', '-qm', 'merge', 'topic')
  origin.git('update-ref', 'refs/pull/1/merge', 'HEAD')
  const merge = origin.git('rev-parse', 'HEAD').trim()

  /** One commit, fetched as actions/checkout fetches it. A depth of 0 is all history. */
  function checkOut(sha, {depth = 1, path = '.'} = {}) {
    const workspace = project()
    workspace.git('init', '-q', path)
    const git = (...args) => workspace.git('-C', path, ...args)
    git('remote', 'add', 'origin', `file://${origin.dir}`)
    git(
      'fetch',
      '-q',
      '--no-tags',
      ...(depth ? [`--depth=${depth}`] : []),
      'origin',
      `+${sha}:refs/remotes/pull/1/merge`,
    )
    git('checkout', '-q', '--detach', sha)
    return workspace
  }
  return {fork, head, base, merge, checkOut}
}
