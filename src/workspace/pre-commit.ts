// The pre-commit framework runs one command line at every stage, and tells the occasion in the environment.

export interface Range {
  /** Undefined for every finding. */
  readonly since?: string
  /** The commit to check in place of the index. */
  readonly tip?: string
}

/** What `--staged` is to look at. Outside a commit nothing is staged, so `--since HEAD` as it stands would always pass. */
export function stagedRange(since: string | undefined): Range {
  const {env} = process
  if (env.PRE_COMMIT !== '1') return {since}
  // The first push of a history has a branch, and no range.
  const tip = env.PRE_COMMIT_TO_REF || env.PRE_COMMIT_LOCAL_BRANCH
  if (since !== 'HEAD') return {since, tip: tip || undefined}
  if (tip) return {since: env.PRE_COMMIT_FROM_REF || undefined, tip}
  // Git names the index to the hooks of a commit and of a merge.
  return env.GIT_INDEX_FILE ? {since: 'HEAD'} : {}
}
